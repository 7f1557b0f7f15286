# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's header of 40 pins, and the PWM channels that reach it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union


@dataclass(frozen=True)
class Gpio:
    number: int

    def __str__(self) -> str:
        return f"GPIO{self.number}"


@dataclass(frozen=True)
class Channel:
    number: int

    def __str__(self) -> str:
        return f"PWM channel {self.number}"


Resource = Union[Gpio, Channel]

GPIOS = [Gpio(number) for number in range(28)]

# What is on each pin. ID_SD and ID_SC are for a HAT's EEPROM.
PINS: dict[int, Gpio | str] = {
    1: "3.3V", 2: "5V",
    3: Gpio(2), 4: "5V",
    5: Gpio(3), 6: "GND",
    7: Gpio(4), 8: Gpio(14),
    9: "GND", 10: Gpio(15),
    11: Gpio(17), 12: Gpio(18),
    13: Gpio(27), 14: "GND",
    15: Gpio(22), 16: Gpio(23),
    17: "3.3V", 18: Gpio(24),
    19: Gpio(10), 20: "GND",
    21: Gpio(9), 22: Gpio(25),
    23: Gpio(11), 24: Gpio(8),
    25: "GND", 26: Gpio(7),
    27: "ID_SD", 28: "ID_SC",
    29: Gpio(5), 30: "GND",
    31: Gpio(6), 32: Gpio(12),
    33: Gpio(13), 34: "GND",
    35: Gpio(19), 36: Gpio(16),
    37: Gpio(26), 38: Gpio(20),
    39: "GND", 40: Gpio(21),
}
PIN_OF = {gpio: pin for pin, gpio in PINS.items()}

# By the signal of the chips that each one carries
SPI0 = {"CLK": Gpio(11), "SDI": Gpio(10), "SDO": Gpio(9)}
SPI0_CHIP_SELECTS = [Gpio(7), Gpio(8)]

CHANNELS = {Gpio(12): Channel(0), Gpio(13): Channel(1), Gpio(18): Channel(0), Gpio(19): Channel(1)}
CHANNELS_OF_PI5 = {Gpio(12): Channel(0), Gpio(13): Channel(1), Gpio(14): Channel(2),
                   Gpio(15): Channel(3), Gpio(18): Channel(2), Gpio(19): Channel(3)}


def channel_of(gpio: Gpio, is_pi5: bool) -> Channel | None:
    return (CHANNELS_OF_PI5 if is_pi5 else CHANNELS).get(gpio)
