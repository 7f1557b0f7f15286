# SPDX-License-Identifier: GPL-2.0-only
"""Where an output is, on which chip of a chain."""

from __future__ import annotations

from typing import NamedTuple

MAX_CHIPS = 64
PIN_OF_OUT0 = 5  # Of every part


class Place(NamedTuple):
    chip: int  # Chip 0 is next to the host.
    out: int  # The n of OUTn

    @property
    def pin(self) -> int:
        return self.out + PIN_OF_OUT0

    def __str__(self) -> str:
        return f"chip {self.chip}, OUT{self.out}, pin {self.pin}"


def outputs_per_chip(part: str) -> int:
    return 8 if "p08" in part else 16


def place_of(output: int, part: str) -> Place:
    return Place(*divmod(output, outputs_per_chip(part)))
