# SPDX-License-Identifier: GPL-2.0-only
"""An LED of the list, and the name that the kernel will make for it."""

from __future__ import annotations

from dataclasses import dataclass, field

# LED_COLOR_ID_*, in their order
COLOR_IDS = ("white", "red", "green", "blue", "amber", "violet", "yellow", "ir", "multicolor",
             "rgb", "purple", "orange", "pink", "cyan", "lime")
MIXES = ("multicolor", "rgb")
COLORS = tuple(color for color in COLOR_IDS if color not in MIXES)

MAX_NAME_BYTES = 63


@dataclass(frozen=True)
class Output:
    line: int  # Of the list
    number: int
    color: str


@dataclass
class Led:
    name: str  # As in the list
    trigger: str = ""
    outputs: list[Output] = field(default_factory=list)

    @property
    def color(self) -> str:
        if len(self.outputs) == 1:
            return self.outputs[0].color
        colors = {output.color for output in self.outputs}
        return "rgb" if colors >= {"red", "green", "blue"} else "multicolor"

    def sysfs_name(self, label: str) -> str:
        return f"{label}:{self.color}:{self.name}".replace("/", "!")
