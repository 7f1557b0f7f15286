# SPDX-License-Identifier: GPL-2.0-only
"""Draws the chain as lines of text. An LED is a bar as high as its level, in its colour."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NamedTuple

from stp16dp05.characters import visible
from stp16dp05.sysfs import Lamp

from .board import FULL, Chain, Look
from .colors import color_of

# No full block, which would join the row above
BARS = "▁▂▃▄▅▆▇"
DARK = "·"
BROKEN = "X"

# On black, since a white LED would not show on a light terminal
BACKGROUND = "\x1b[0;48;5;16m"
TEXT = "\x1b[38;5;250m"
FAINT = "\x1b[38;5;242m"
ALARM = "\x1b[1;38;5;196m"

# Columns for an LED, from the most that it gets to the least
CELLS = (4, 2, 1)
LABEL_COLUMNS = 6
MOST_NAME_COLUMNS = 24
LEAST_PROGRAM_ROWS = 4


class Scene(NamedTuple):
    levels: list[int]
    broken: set[int]


def short_name(name: str) -> str:
    """Without the chain's label and the colour"""
    return name.split(":", 2)[-1]


def _columns_of(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _fitted(text: str, columns: int, filler: str = " ") -> str:
    if _columns_of(text) > columns:
        text = text[:columns]
        while _columns_of(text) >= columns:
            text = text[:-1]
        text += "…"
    return text + filler * (columns - _columns_of(text))


def without_colors(line: str) -> str:
    return re.sub("\x1b[^mK]*[mK]", "", line).rstrip()


class Picture:
    def __init__(self, chain: Chain, lamps: list[Lamp]) -> None:
        self._chain = chain
        leds: dict[str, list[int]] = {}
        for lamp in lamps:
            leds.setdefault(lamp.name, []).append(lamp.output)

        # An output is drawn in the colour that its whole LED gives.
        self._led_of = {lamp.output: leds[lamp.name] for lamp in lamps}
        self._named = [(visible(short_name(name)), outputs) for name, outputs in leds.items()
                       if not name.endswith(f"::indicator-{outputs[0]}")]
        self._name_columns = min(max((_columns_of(name) for name, _ in self._named), default=0),
                                 MOST_NAME_COLUMNS)
        self._columns = self._cell = self._chips_across = self._chip_rows = self._name_rows = 0

    def _lay_out_chips(self, cell: int) -> None:
        chip_columns = self._chain.per_chip * cell + 1
        self._cell = cell
        self._chips_across = max((self._columns - LABEL_COLUMNS) // chip_columns, 1)
        self._chip_rows = math.ceil(self._chain.chips / self._chips_across)

    def _names_across(self) -> int:
        return max((self._columns - 2) // (self._name_columns + 5), 1)

    def _has_heading(self) -> bool:
        return self._cell == CELLS[0]

    def _height(self) -> int:
        return self._has_heading() + self._chip_rows + self._name_rows + 1

    def fit(self, columns: int, rows: int) -> int:
        """Takes up to half of a terminal, or what the chips need. Returns its height."""
        self._columns, self._name_rows = columns, 0
        for cell in CELLS:
            self._lay_out_chips(cell)
            is_narrow_enough = LABEL_COLUMNS + self._chain.per_chip * cell < columns
            if is_narrow_enough and self._height() <= rows // 2:
                break

        self._chip_rows = max(min(self._chip_rows, rows - LEAST_PROGRAM_ROWS - 1), 0)
        self._name_rows = min(math.ceil(len(self._named) / self._names_across()),
                              max(rows // 2 - self._height(), 0))
        return self._height()

    def _lamp(self, outputs: list[int], scene: Scene, columns: int) -> str:
        if not scene.broken.isdisjoint(outputs):
            return ALARM + BROKEN * columns + BACKGROUND
        level = max(scene.levels[output] for output in outputs)
        if not level:
            return FAINT + (DARK if outputs[0] in self._led_of else "").center(columns)

        mix = tuple((self._chain.colors[output], scene.levels[output])
                    for output in self._led_of.get(outputs[0], outputs))
        return color_of(mix) + BARS[round(level * (len(BARS) - 1) / FULL)] * columns

    def _chips_in(self, row: int) -> list[range]:
        """The outputs of each"""
        per_chip = self._chain.per_chip
        chips = range(self._chain.chips)[row * self._chips_across:][:self._chips_across]
        return [range(chip * per_chip, (chip + 1) * per_chip) for chip in chips]

    def _row(self, label: str, chips: list[list[str]]) -> str:
        gap = " " if self._cell > 1 else ""
        return label.rjust(LABEL_COLUMNS - 1) + " " + f"{gap} ".join(map(gap.join, chips))

    def _heading(self) -> str:
        return self._row("", [[f"{output:^3}" for output in chip] for chip in self._chips_in(0)])

    def _chip_row(self, row: int, scene: Scene) -> str:
        chips, columns = self._chips_in(row), max(self._cell - 1, 1)
        return self._row(f"{chips[0][0]}+", [[self._lamp([output], scene, columns)
                                              for output in chip] for chip in chips])

    def _name_row(self, row: int, scene: Scene) -> str:
        named = self._named[row * self._names_across():][:self._names_across()]
        return "".join(f"  {self._lamp(outputs, scene, 2)} {TEXT}"
                       f"{_fitted(name, self._name_columns)}" for name, outputs in named)

    def _rule(self, look: Look) -> str:
        chips = self._chain.chips
        facts = [f"{chips} simulated chip{'s' if chips > 1 else ''}"]
        if self._chip_rows * self._chips_across < chips:
            facts.append(f"room for {self._chip_rows * self._chips_across}")
        if look.cut_wire:
            facts.append(f"cut: {look.cut_wire}")
        if look.broken:
            facts.append(f"broken: {','.join(map(str, sorted(look.broken)))}")
        if (unseen := len(self._named) - self._name_rows * self._names_across()) > 0:
            facts.append(f"no room for {unseen} of the names")
        return _fitted("".join(f"── {fact} " for fact in facts), max(self._columns - 1, 1), "─")

    def lines(self, levels: list[int], look: Look) -> list[str]:
        scene = Scene(levels, look.broken)
        lines = [self._heading()] if self._has_heading() else []
        lines += [self._chip_row(row, scene) for row in range(self._chip_rows)]
        lines += [self._name_row(row, scene) for row in range(self._name_rows)]
        return [f"{BACKGROUND}{TEXT}{line}\x1b[K" for line in [*lines, self._rule(look)]]

    def lines_with_figures(self, levels: list[int], look: Look) -> list[str]:
        """For printing once: each row of chips, and below it the levels of its lit LEDs"""
        self._columns = 80
        self._lay_out_chips(CELLS[0])

        lines = [self._heading()]
        for row in range(self._chip_rows):
            figures = [[f"{levels[output] or '':^3}" for output in chip]
                       for chip in self._chips_in(row)]
            lines += [self._chip_row(row, Scene(levels, look.broken)), self._row("", figures)]
        return [f"{BACKGROUND}{TEXT}{line}\x1b[K\x1b[m" for line in lines]
