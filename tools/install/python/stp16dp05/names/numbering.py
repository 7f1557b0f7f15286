# SPDX-License-Identifier: GPL-2.0-only
"""Which output a row means."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..parts import MAX_CHIPS, place_of
from .errors import WrongRow
from .sheet import Row
from .target import Target

OUT_N = re.compile("OUT ?([0-9]{1,9})", re.IGNORECASE)
HOW_COLUMNS_COUNT = ("\"output\" counts along the whole chain, and \"out\" on each chip; "
                     "rename the column that means something else")


def _number(cell: str) -> int | None:
    """A spreadsheet may add ".0" or ",00". Three zeros could as well mean a thousand."""
    found = re.fullmatch(r"(\d{1,9})([.,]00?)?", cell)
    return int(found[1]) if found else None


@dataclass(frozen=True)
class Numbering:
    target: Target
    first: int  # The number that the list gives to the first of each

    def _count(self, column: str) -> int:
        target = self.target
        return {"output": target.outputs, "chip": target.chips, "out": target.per_chip}[column]

    def _why_past_end(self, column: str) -> str:
        target = self.target
        last = self._count(column) - 1 + self.first
        if column == "out":
            return f"is past the end of a chip, which is {last}"
        if not target.origin:
            return f"is past the end of the longest chain, of {MAX_CHIPS} chips, which is {last}"
        return (f"is past the chain's end, which is {last}, "
                f"since {target.origin} has chips={target.chips}")

    def _given(self, row: Row, column: str) -> int | None:
        """The datasheet's name for an output is the same however the list counts."""
        cell = getattr(row, column)
        by_name = OUT_N.fullmatch(cell) if column == "out" else None
        return int(by_name[1]) + self.first if by_name else _number(cell)

    def _index(self, row: Row, column: str) -> int:
        """From 0"""
        cell = getattr(row, column)
        if not cell:
            raise WrongRow(f"\"{row.name}\" has no {column}")

        if column == "output" and OUT_N.fullmatch(cell):
            raise WrongRow(f"{cell} is on each chip, so call the column \"out\", "
                           "and have one called \"chip\"")

        number = self._given(row, column)
        if number is None:
            raise WrongRow(f"{column} \"{cell}\" is not a whole number")
        if number < self.first:
            hint = "; if only the chips do, write OUT0, OUT1 and so on" if column == "out" else ""
            raise WrongRow(f"{column} is {cell}, but --from says that numbers begin at 1{hint}")
        if number - self.first >= self._count(column):
            raise WrongRow(f"{column} {cell} {self._why_past_end(column)}")
        return number - self.first

    def _check_agreement(self, row: Row, output: int) -> None:
        """A list may call the n of OUTn "output", which would put all its LEDs on chip 0."""
        place = place_of(output, self.target.part)
        for column, index in ("chip", place.chip), ("out", place.out):
            given = self._given(row, column)
            if given is not None and given != index + self.first:
                raise WrongRow(f"output {row.output} has {column} {index + self.first}, "
                               f"not {given}. {HOW_COLUMNS_COUNT}")

    def output_of(self, row: Row) -> int:
        if row.output or not (row.chip or row.out):
            output = self._index(row, "output")
            self._check_agreement(row, output)
            return output
        return self._index(row, "chip") * self.target.per_chip + self._index(row, "out")

    def doubt(self, rows: list[Row]) -> str:
        """What to say if numbers that are taken to count from 0 look as if they count from 1."""
        from_0, from_1 = [], []
        for column in ["output"] if any(row.output for row in rows) else ["chip", "out"]:
            numbers = {_number(getattr(row, column)) for row in rows}
            if 0 in numbers:
                from_0.append(column)
            elif numbers & {1, self._count(column)}:
                from_1.append(column)

        if not from_1:
            return ""
        if not from_0:
            return ("the numbers look as if they count from 1. If they do, add --from 1; "
                    "if not, --from 0 ends this note.")
        return (f"\"{from_1[0]}\" looks as if it counts from 1, but \"{from_0[0]}\" from 0. If so, "
                "make them agree; if not, --from 0 ends this note.")
