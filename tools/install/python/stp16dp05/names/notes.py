# SPDX-License-Identifier: GPL-2.0-only
"""What may well be a slip, in a list that can be taken as it is."""

from __future__ import annotations

import unicodedata
from typing import Iterator

from .errors import Remark
from .leds import Led
from .sheet import Header, Row, Sheet
from .triggers import Triggers


def _nearly_our_columns(header: Header) -> Iterator[Remark]:
    for column in "color", "trigger":
        for title in header.titles:
            if column in title and column not in header.titles:
                yield header.line, (f"the column \"{title}\" is ignored; "
                                    f"if it is for the LED, call it \"{column}\"")


def _unknown_triggers(rows: list[Row], triggers: Triggers) -> Iterator[Remark]:
    """Each one once"""
    seen = {""}
    for row in rows:
        if row.name and row.trigger not in seen:
            seen.add(row.trigger)
            if doubt := triggers.doubt(row.trigger):
                yield row.line, doubt


def _merged_cells(rows: list[Row]) -> Iterator[Remark]:
    """A spreadsheet saves a name that spans several rows in the first alone."""
    for above, row in zip(rows, rows[1:]):
        if above.name and above.color and not row.name:
            if row.color.lower() not in ("", above.color.lower()):
                yield row.line, ("this row has no name, so it is skipped; if it is a color of "
                                 f"\"{above.name}\", give each of those rows that name")


def _split_leds(leds: list[Led]) -> Iterator[Remark]:
    """A slip in one row's name makes two LEDs of a multicolor one."""
    firsts: dict[str, Led] = {}
    for led in leds:
        first = firsts.setdefault(unicodedata.normalize("NFKC", led.name).lower().rstrip("."), led)
        if led.color and first.color and led.color != first.color:
            yield led.outputs[0].line, (f"\"{led.name}\" and \"{first.name}\" are two LEDs; "
                                        "for a multicolor one, spell them alike")


def find_slips(sheet: Sheet, leds: list[Led], triggers: Triggers) -> list[Remark]:
    return sorted([*_nearly_our_columns(sheet.header), *_unknown_triggers(sheet.rows, triggers),
                   *_merged_cells(sheet.rows), *_split_leds(leds)])
