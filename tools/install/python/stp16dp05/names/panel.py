# SPDX-License-Identifier: GPL-2.0-only
"""Makes LEDs of the rows, and finds each row that is wrong."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field

from ..parts import place_of
from .errors import Remark, WrongRow
from .leds import COLORS, MAX_NAME_BYTES, MIXES, Led, Output
from .numbering import HOW_COLUMNS_COUNT, Numbering
from .sheet import Row
from .triggers import Triggers


@dataclass
class Panel:
    leds: list[Led] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)


def _check_cells(row: Row) -> None:
    if row.has_surplus:
        raise WrongRow("it has more cells than the header; a name with a comma needs quotes")
    for text in row.name, row.trigger:
        if any(unicodedata.category(character) == "Cc" for character in text):
            raise WrongRow(f"\"{text}\" has a control character")


def _color_of(row: Row) -> str:
    color = row.color.lower()
    if color in MIXES:
        raise WrongRow(f"an output has one color, so give \"{row.name}\" a row for each")
    if color and color not in COLORS:
        raise WrongRow(f"the color \"{row.color}\" is unknown; leave it empty, "
                       f"or take one of {', '.join(COLORS)}")
    return color


def _join(led: Led, output: Output, trigger: str) -> None:
    for other in led.outputs:
        if not output.color or other.color in ("", output.color):
            raise WrongRow(f"\"{led.name}\" is on line {other.line} too. Give each LED its own "
                           "name, an unused output none, and a multicolor LED's rows a color each")
    if trigger and led.trigger not in ("", trigger):
        raise WrongRow(f"\"{led.name}\" is one LED, and has the trigger \"{led.trigger}\" already")

    led.outputs.append(output)
    led.trigger = led.trigger or trigger


class _Builder:
    def __init__(self, numbering: Numbering, triggers: Triggers) -> None:
        self._numbering = numbering
        self._triggers = triggers
        self._target = numbering.target
        self._lines: dict[int, int] = {}  # By the output
        self._chip_rows: dict[int, Row] = {}  # The first that names each chip
        self._sysfs_lines: dict[str, int] = {}  # By the LED's name in sysfs
        self.leds: dict[str, Led] = {}

    def _check_chip_name(self, row: Row, chip: int) -> None:
        """Beside "output", a chip may have a name such as U2. One chip cannot have two."""
        first = self._chip_rows.setdefault(chip, row)
        if first.chip.lower() != row.chip.lower():
            raise WrongRow(f"its output is on the same chip as line {first.line}'s, which has "
                           f"the chip \"{first.chip}\". {HOW_COLUMNS_COUNT}")

    def _claim_output(self, row: Row) -> int:
        number = self._numbering.output_of(row)
        place = place_of(number, self._target.part)
        if row.chip and not row.chip[0].isdecimal():
            self._check_chip_name(row, place.chip)

        line = self._lines.setdefault(number, row.line)
        if line != row.line:
            raise WrongRow(f"line {line} has the same output: {place}")
        return number

    def add(self, row: Row) -> None:
        _check_cells(row)
        output = Output(row.line, self._claim_output(row), _color_of(row))
        trigger = self._triggers.spelling(row.trigger)
        if row.name in self.leds:
            _join(self.leds[row.name], output, trigger)
        else:
            self.leds[row.name] = Led(row.name, trigger, [output])

    def _is_numbered(self, led: Led) -> bool:
        """Whether an output without a row has the same name."""
        found = re.fullmatch("indicator-(0|[1-9][0-9]{0,3})", led.name)
        if not found or led.color:
            return False
        return int(found[1]) < self._target.outputs and int(found[1]) not in self._lines

    def check_name(self, led: Led, is_only: bool) -> None:
        """The color is a part of the name, so this must wait for all rows."""
        name = led.sysfs_name(self._target.label)
        size = len(name.encode(errors="surrogateescape"))
        if size > MAX_NAME_BYTES:
            raise WrongRow(f"\"{name}\" has {size} bytes, and sysfs takes {MAX_NAME_BYTES}; "
                           "shorten the name, or the chain's label")

        line = self._sysfs_lines.setdefault(name, led.outputs[0].line)
        if line != led.outputs[0].line:
            raise WrongRow(f"line {line} gives \"{name}\" too, since \"/\" becomes \"!\" in sysfs")
        if not is_only and self._is_numbered(led):
            raise WrongRow(f"\"{name}\" is the name of an output that stays numbered")


def make_panel(rows: list[Row], numbering: Numbering, triggers: Triggers, is_only: bool) -> Panel:
    builder = _Builder(numbering, triggers)
    panel = Panel()

    for row in rows:
        if not row.name:
            continue
        try:
            builder.add(row)
        except WrongRow as error:
            panel.errors.append((row.line, str(error)))

    panel.leds = list(builder.leds.values())
    for led in panel.leds:
        try:
            builder.check_name(led, is_only)
        except WrongRow as error:
            panel.errors.append((led.outputs[0].line, str(error)))

    panel.errors.sort()
    return panel
