# SPDX-License-Identifier: GPL-2.0-only
"""The simulated chips, as kunit/sim shows them in debugfs."""

from __future__ import annotations

import struct
from pathlib import Path
from typing import NamedTuple

DEBUGFS = Path("/sys/kernel/debug/sim-stp16dp05")
DEVICE = Path("/sys/bus/spi/devices/spi0.0")

# By the chip's pins, in the order of enum sim_pin
WIRES = ("CLK", "SDI", "LE", "OE", "SDO")
FULL = 255

# struct sim_eye_head
HEAD = struct.Struct("=QQIi")
BYTES_PER_OUTPUT = 9


class Chain(NamedTuple):
    chips: int
    per_chip: int
    colors: list[str]  # Of each output; nothing if the device tree gives none

    @property
    def outputs(self) -> int:
        return self.chips * self.per_chip


class Look(NamedTuple):
    """The times, the latches and the light are sums since the start."""

    seen_ns: int
    stalled_ns: int  # Which the light leaves out
    latches: int
    lit_ns: tuple[int, ...]
    broken: set[int]
    cut_wire: str

    def levels_since(self, earlier: Look) -> list[float]:
        """Each output's mean light, from 0 to FULL"""
        scale = FULL / (self.seen_ns - earlier.seen_ns)
        return [(now - then) * scale for now, then in zip(self.lit_ns, earlier.lit_ns)]


def read_eye() -> bytes:
    return (DEBUGFS / "eye").read_bytes()


def parse_eye(raw: bytes) -> Look:
    outputs = (len(raw) - HEAD.size) // BYTES_PER_OUTPUT
    seen_ns, stalled_ns, latches, cut_pin = HEAD.unpack_from(raw)
    return Look(seen_ns, stalled_ns, latches,
                lit_ns=struct.unpack_from(f"={outputs}Q", raw, HEAD.size),
                broken={output for output, fault in enumerate(raw[-outputs:]) if fault},
                cut_wire=WIRES[cut_pin] if cut_pin >= 0 else "")


def look() -> Look:
    return parse_eye(read_eye())


def set_broken(output: int, is_broken: bool) -> None:
    (DEBUGFS / "control").write_text(f"fault {output} {'open' if is_broken else 'good'}")


def set_cut_wire(wire: str) -> None:
    """The board has one at most, or none."""
    (DEBUGFS / "control").write_text(f"cut {WIRES.index(wire) if wire else -1}")
