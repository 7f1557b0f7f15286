# SPDX-License-Identifier: GPL-2.0-only
"""Reads the driver's files. Anyone may, and none of them touches the bus."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

DEVICES = Path("/sys/bus/spi/devices")
DRIVER = Path("/sys/bus/spi/drivers/leds-stp16dp05")

# A chain's own triggers. Each one's name is the chain's label, a dash and this.
TRIGGERS = ("fault", "flash", "flash-slow")


class Lamp(NamedTuple):
    """What is on an output: an LED, or one colour of a multicolor LED."""

    output: int
    name: str  # In /sys/class/leds
    color: str  # Nothing, unless the LED is multicolor


def _as_text(raw: bytes) -> str:
    """A device tree may have any bytes in a name, but JSON and Prometheus take only UTF-8."""
    return raw.decode(errors="backslashreplace")


def read(file: Path) -> str:
    return _as_text(file.read_bytes()).removesuffix("\n")


def part_of(device: Path) -> str:
    return read(device / "modalias").removeprefix("spi:")


def chains() -> list[Path]:
    """The SPI devices that are chains, whether or not the driver has taken them."""
    return [device for device in sorted(DEVICES.glob("*"))
            if re.match("sta?p[01]", part_of(device)) or (DRIVER / device.name).exists()]


def numbers_in(bitmap_list: str) -> set[int]:
    """Takes a list such as 3,17-18."""
    numbers: set[int] = set()
    for first, last in re.findall("([0-9]+)(?:-([0-9]+))?", bitmap_list):
        numbers.update(range(int(first), int(last or first) + 1))
    return numbers


def lamps_on(device: Path, wanted: set[int]) -> list[Lamp]:
    lamps: list[Lamp] = []
    if not wanted:
        return lamps

    # Plain strings, since a slow Pi takes long to make a Path for each of 1,024 LEDs.
    for led in os.scandir(device / "leds"):
        with open(f"{led.path}/outputs", "rb", buffering=0) as file:
            outputs = [int(word) for word in file.read().split()]
        if wanted.isdisjoint(outputs):
            continue

        name = _as_text(os.fsencode(led.name))
        colors = read(Path(led.path, "multi_index")).split() if len(outputs) > 1 else [""]
        lamps += [Lamp(output, name, color)
                  for output, color in zip(outputs, colors) if output in wanted]
    return sorted(lamps)
