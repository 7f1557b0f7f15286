# SPDX-License-Identifier: GPL-2.0-only
"""A table of outputs, for a person to read."""

from __future__ import annotations

from .characters import visible
from .parts import place_of


def output_table(part: str, titles: list[str], rows: dict[int, list[str]]) -> list[str]:
    """Takes each output's cells by its number. A column that is empty is left out."""
    lines = ["Output  Chip  OUT  Pin"]
    for output in rows:
        place = place_of(output, part)
        lines.append(f"{output:6}  {place.chip:4}  {place.out:3}  {place.pin:3}")

    for column in zip(titles, *rows.values()):
        if any(column[1:]):
            cells = [visible(cell) for cell in column]
            width = max(map(len, cells))
            lines = [f"{line}  {cell:{width}}" for line, cell in zip(lines, cells)]
    return [line.rstrip(" ") for line in lines]
