# SPDX-License-Identifier: GPL-2.0-only
"""The chain that the list is for."""

from __future__ import annotations

from dataclasses import dataclass

from .. import sysfs
from ..config import Config, Kind
from ..overlays import OURS, PARAMETERS
from ..parts import MAX_CHIPS, outputs_per_chip
from ..spelling import number
from .errors import Refusal

DEFAULT_PART = PARAMETERS["part"].default


@dataclass(frozen=True)
class Target:
    label: str = DEFAULT_PART
    part: str = DEFAULT_PART
    chips: int = MAX_CHIPS
    origin: str = ""  # Such as "config.txt:9" or "spi0.0", or nothing if all this is assumed

    @property
    def per_chip(self) -> int:
        return outputs_per_chip(self.part)

    @property
    def outputs(self) -> int:
        return self.chips * self.per_chip


def configured(config: Config) -> list[Target]:
    """The chains of the next boot, which is when an overlay takes effect."""
    lines = [line for line in config.active() if line.kind in (Kind.OVERLAY, Kind.DTPARAM)]
    by_overlay = {line.overlay: line for line in lines if line.overlay in OURS}

    targets = []
    for home in by_overlay.values():
        values = {item.name: item.value
                  for line in lines if line.scope is home for item in line.items}
        part = values.get("part", DEFAULT_PART).lower()
        targets.append(Target(label=values.get("label", part), part=part,
                              chips=number(values.get("chips", "1")) or 1, origin=home.place))
    return targets


def running() -> list[Target]:
    targets = []
    for device in sysfs.chains():
        if (device / "label").exists():
            part = sysfs.part_of(device)
            outputs = len(sysfs.read(device / "frame")) // 2
            targets.append(Target(label=sysfs.read(device / "label"), part=part,
                                  chips=outputs // outputs_per_chip(part), origin=device.name))
    return targets


def choose(targets: list[Target], label: str | None) -> Target:
    if not targets:
        return Target(label=label or DEFAULT_PART)

    chosen = [target for target in targets if label in (None, target.label)]
    if len(chosen) == 1:
        return chosen[0]

    listed = " and ".join(f"\"{target.label}\" at {target.origin}" for target in targets)
    if not chosen:
        raise Refusal(f"no chain has the label \"{label}\"; there is {listed}")
    if len({target.label for target in chosen}) == 1:
        raise Refusal(f"the chains are {listed}; give each a label of its own first")
    raise Refusal(f"the chains are {listed}; say with --chain LABEL which one this list is for")
