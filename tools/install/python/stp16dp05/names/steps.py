# SPDX-License-Identifier: GPL-2.0-only
"""Says where the overlay's line goes. An overlay names the last chain above it in config.txt."""

from __future__ import annotations

from itertools import dropwhile

from ..config import Config, Line
from ..overlays import CHAIN_SYMBOL, NAMES, OURS
from ..system import System
from .target import Target


def _has_leds(line: Line, system: System) -> bool:
    words = system.words(line.overlay_file)
    return CHAIN_SYMBOL in words and any("led@" in word for word in words)


def _where(name: str, lists: list[Line], chains: list[Line], config_txt: str) -> list[str]:
    """The lines are for pasting, so they are not indented."""
    line = f"dtoverlay={name}"
    if [other.overlay for other in lists] == [name]:
        return [f"Reboot. {lists[0].place} has its line already:", "", line]
    if lists:
        places = " and ".join(other.place for other in lists)
        return [f"Put this one line in place of {places}, and reboot:", "", line]
    if not chains:
        return [f"Add this to {config_txt}, below the chain's own line, and reboot:", "", line]
    if len(chains) == 1:
        return [f"End {config_txt} with these lines, and reboot:", "", "[all]", line]
    return [f"Put this line just above {chains[1].place}, which has the next chain, and reboot:",
            "", line]


def next_steps(name: str, target: Target, config: Config, system: System) -> list[str]:
    overlays = [line for line in config.active() if line.overlay]
    # A chain that is only running has no line to begin at.
    overlays = list(dropwhile(lambda line: line.place != target.origin, overlays)) or overlays
    chains = [line for line in overlays if line.overlay in OURS]
    if len(chains) > 1:
        overlays = overlays[:overlays.index(chains[1])]

    lists = [line for line in overlays if line.overlay.startswith(NAMES)]
    warnings = [f"note: {line} has LEDs of this chain too. Take it out, unless they are on "
                "other outputs than the list's."
                for line in overlays if line not in lists and _has_leds(line, system)]
    return warnings + _where(name, lists, chains, f"{system.boot}/config.txt")
