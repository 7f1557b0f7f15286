# SPDX-License-Identifier: GPL-2.0-only
"""The filters of config.txt, such as [pi4], and which of them this Pi passes."""

from __future__ import annotations

import re

from .devicetree import Tree

# The first pattern that is found in the tree's "model" counts.
MODELS = {
    "Pi 500": "pi5 pi500",
    "Module 5": "pi5 cm5",
    "Pi 5": "pi5",
    "Pi 400": "pi4 pi400",
    "Module 4S": "pi4 cm4s",
    "Module 4": "pi4 cm4",
    "Pi 4": "pi4",
    "Module 3 Plus": "pi3 pi3+ cm3 cm3+",
    "Module 3": "pi3 cm3",
    "Pi 3.*Plus": "pi3 pi3+",
    "Pi 3": "pi3",
    "Pi 2": "pi2",
    "Module 0": "pi0 pi0w pi02 cm0",
    "Zero 2": "pi0 pi0w pi02",
    "Zero W": "pi0 pi0w",
    "Zero": "pi0",
    "Module": "pi1 cm1",
    "Pi Model": "pi1",
}


def _without_zeros(name: str) -> str:
    return re.sub("0x0*", "0x", name)


def _kind(name: str) -> str:
    if re.match("(pi|cm)[0-9]", name):
        return "model"
    if name.startswith("0x"):
        return "serial number"
    return re.split("[^a-z?_-]", name)[0]


def passed_filters(tree: Tree) -> set[str]:
    passed = set()
    for pattern, names in MODELS.items():
        if re.search(pattern, tree.root.text("model")):
            passed.update(names.split())
            break

    if serial := tree.root.text("serial-number"):
        passed.add(_without_zeros("0x" + serial[-8:]))
    if tree.at("/chosen/bootloader").cell("tryboot"):
        passed.add("tryboot")

    revision = tree.at("/system").cell("linux,revision") or 0
    if board_type := (revision >> 4) & 0xff:
        passed.update([f"board-type={board_type:#x}", f"board-type={board_type}"])
    return passed


def shown(name: str) -> str:
    """Without a serial number or a monitor's name, since users pass our output on."""
    if name.startswith("0x"):
        return "[0x...]"
    if name.startswith("edid"):
        return "[EDID=...]"
    return f"[{name}]"


class Section:
    """The filters that are in force at one place of the file."""

    def __init__(self, tree: Tree) -> None:
        self._passed = passed_filters(tree)
        self._known_kinds = {_kind(name) for name in self._passed} | {"none", "tryboot"}
        self._in_force: dict[str, str] = {}

    def enter(self, name: str) -> None:
        """A filter replaces the last of its kind, and combines with the others."""
        kind = "model" if name.startswith("board-type") else _kind(name)
        self._in_force[kind] = _without_zeros(name)
        if name == "all":
            self._in_force.clear()
        elif kind == "model" and "none" in self._in_force:
            # The firmware's manual does not say whether a model's filter ends [none].
            self._in_force["none"] = "none?"

    def failed(self) -> str:
        """A filter in force that this Pi does not pass, if there is one."""
        return self._not_passed(is_known=True)

    def in_doubt(self) -> str:
        """One of which the running system cannot tell, such as [gpio4=1]."""
        return self._not_passed(is_known=False)

    def _not_passed(self, is_known: bool) -> str:
        for name in self._in_force.values():
            if name not in self._passed and (_kind(name) in self._known_kinds) == is_known:
                return shown(name)
        return ""
