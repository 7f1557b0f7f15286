# SPDX-License-Identifier: GPL-2.0-only
"""The triggers' names. The kernel takes only their exact spelling, and says nothing of another."""

from __future__ import annotations

import difflib
from pathlib import Path

from .. import sysfs

# Those that need not be on this system, or whose module need not be loaded yet
USUAL = ("activity", "actpwr", "backlight", "cpu", "cpu0", "cpu1", "cpu2", "cpu3", "default-on",
         "disk-activity", "disk-read", "disk-write", "heartbeat", "input", "mmc0", "mmc1", "netdev",
         "none", "oneshot", "pattern", "timer", "transient", "tty")


def on_this_system() -> list[str]:
    file = next(Path("/sys/class/leds").glob("*/trigger"), None)
    return [word.strip("[]") for word in sysfs.read(file).split()] if file else []


class Triggers:
    def __init__(self, label: str, others: list[str]) -> None:
        ours = {kind: f"{label}-{kind}" for kind in sysfs.TRIGGERS}
        self._known = {name.lower(): name for name in (*USUAL, *others, *ours.values())}
        # A list may leave the label out, and then outlasts a change of it.
        self._known.update(ours)

    def spelling(self, given: str) -> str:
        name = self._known.get(given.lower(), given)
        return "" if name == "none" else name

    def doubt(self, given: str) -> str:
        """It may be right all the same, since any driver can bring triggers of its own."""
        lower = given.lower()
        if lower in self._known:
            return ""

        hint = ""
        if kinds := [kind for kind in sysfs.TRIGGERS if lower.endswith(f"-{kind}")]:
            hint = f"; for this chain's own, write \"{kinds[0]}\""
        elif like := difflib.get_close_matches(lower, self._known, n=1, cutoff=0.75):
            hint = f"; did you mean \"{self._known[like[0]]}\"?"
        return f"this system has no trigger \"{given}\", so it may do nothing{hint}"
