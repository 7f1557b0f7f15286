# SPDX-License-Identifier: GPL-2.0-only
"""The colour in which a terminal shows an LED's light."""

from __future__ import annotations

import functools
import os

from .board import FULL

# The light of each, as linear red, green and blue. Pure blue could hardly be seen on black.
WHITE = (1, 1, 1)
HUES = {
    "red": (1, 0, 0), "green": (0, 1, 0), "blue": (0, 0.06, 1), "amber": (1, 0.45, 0),
    "violet": (0.4, 0, 1), "yellow": (1, 1, 0), "ir": (0.25, 0, 0), "purple": (0.7, 0, 0.7),
    "orange": (1, 0.22, 0), "pink": (1, 0.2, 0.45), "cyan": (0, 1, 1), "lime": (0.45, 1, 0),
}
GAMMA = 2.2

# The dimmest light is drawn this bright, of 1, so that it can be told from none.
FLOOR = 0.3

# What each channel can be, on a terminal with 256 colours
CUBE_STEPS = (0, 95, 135, 175, 215, 255)
CUBE_START = 16

HAS_ALL_COLORS = os.environ.get("COLORTERM") in ("truecolor", "24bit")


def _cube_step(channel: int) -> int:
    return min(range(len(CUBE_STEPS)), key=lambda step: abs(CUBE_STEPS[step] - channel))


@functools.lru_cache(maxsize=4096)
def color_of(parts: tuple[tuple[str, int], ...]) -> str:
    """The control sequence for a mix of lights, each a colour and a level. Not all may be 0."""
    mix = [sum(HUES.get(color, WHITE)[channel] * level for color, level in parts)
           for channel in range(3)]
    brightness = FLOOR + (1 - FLOOR) * min(max(mix) / FULL, 1) ** (1 / GAMMA)
    red, green, blue = (round(255 * brightness * (light / max(mix)) ** (1 / GAMMA))
                        for light in mix)

    if HAS_ALL_COLORS:
        return f"\x1b[38;2;{red};{green};{blue}m"
    index = CUBE_START + 36 * _cube_step(red) + 6 * _cube_step(green) + _cube_step(blue)
    return f"\x1b[38;5;{index}m"
