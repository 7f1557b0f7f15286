# SPDX-License-Identifier: GPL-2.0-only
"""Reads the wiring list, as a spreadsheet saves it, into rows of text."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from .errors import Refusal

COLUMNS = ("name", "output", "chip", "out", "color", "trigger")
DELIMITERS = ",;\t"

NOT_UTF8 = ("is not text in UTF-8. In Excel, save it as \"CSV UTF-8\"; in LibreOffice, as "
            "\"Text CSV\" with the character set UTF-8.")
NUMBER_COLUMNS = "\"output\", or \"chip\" and \"out\""


@dataclass(frozen=True)
class Row:
    line: int
    name: str = ""
    output: str = ""
    chip: str = ""
    out: str = ""
    color: str = ""
    trigger: str = ""
    has_surplus: bool = False  # There is text to the right of the last column.


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    titles: list[str]

    @property
    def has_numbers(self) -> bool:
        return "output" in self.titles or {"chip", "out"} <= set(self.titles)


@dataclass(frozen=True)
class Sheet:
    header: Header
    rows: list[Row]


def _as_seen(cell: str) -> str:
    """As it would be typed: a line break, a tab or a no-break space is a space."""
    cell = re.sub(r" *(?:[^\S ] *)+", " ", unicodedata.normalize("NFC", cell))
    return cell.strip(" \N{ZERO WIDTH SPACE}\N{BYTE ORDER MARK}")


def _titles(cells: list[str]) -> list[str]:
    return [cell.lower().replace("colour", "color") for cell in cells]


def _records(file: Path, lines: list[str], delimiter: str,
             first: int = 1, strict: bool = False) -> Iterator[tuple[int, list[str]]]:
    """Each with the line on which it begins. A cell in quotes may have several."""
    reader = csv.reader(lines[first - 1:], delimiter=delimiter, skipinitialspace=True,
                        strict=strict)
    line = first
    try:
        for cells in reader:
            yield line, [_as_seen(cell) for cell in cells]
            line = first + reader.line_num
    except csv.Error as error:
        raise Refusal(f"{file}:{line}: {error}. A cell that begins with a quote must end in one, "
                      "and have any others doubled.")


def _why_no_numbers(header: Header) -> str:
    if "pin" in header.titles:
        title = "out" if "chip" in header.titles else "output"
        return ("does \"pin\" mean the n of OUTn, or the pin of the chip's package? "
                f"If it is n, call the column \"{title}\". If it is the package's, "
                f"add a column \"{title}\" with 5 less, since OUT0 is pin 5.")
    return f"the header needs {NUMBER_COLUMNS}, to say where each LED is"


def _find_header(file: Path, lines: list[str]) -> Header:
    """It is the first row with our columns. Any above it are a title."""
    headers = []
    for delimiter in DELIMITERS:
        for line, cells in _records(file, lines, delimiter):
            titles = _titles(cells)
            if "name" in titles:
                headers.append(Header(line, delimiter, titles))
    if not headers:
        raise Refusal(f"{file} has no header with a column \"name\". "
                      f"It needs that, and {NUMBER_COLUMNS}.")

    header = min(headers, key=lambda one: (not one.has_numbers, one.line))
    if not header.has_numbers:
        raise Refusal(f"{file}:{header.line}: {_why_no_numbers(header)}")
    for column in COLUMNS:
        if header.titles.count(column) > 1:
            raise Refusal(f"{file}:{header.line}: two columns are called \"{column}\"; rename one")
    return header


def _read_lines(file: Path) -> list[str]:
    try:
        text = file.read_bytes().decode("utf-8-sig")
    except OSError as error:
        raise Refusal(f"cannot read {file}: {error.strerror}")
    except UnicodeDecodeError:
        raise Refusal(f"{file} {NOT_UTF8}")

    # UTF-16 without its byte-order mark gets this far.
    if "\0" in text:
        raise Refusal(f"{file} {NOT_UTF8}")
    return list(io.StringIO(text, newline=""))


def read_sheet(file: Path) -> Sheet:
    lines = _read_lines(file)
    header = _find_header(file, lines)

    rows = []
    # Unless the reader is strict, a quote that is never closed swallows the rows below it.
    for line, cells in _records(file, lines, header.delimiter, first=header.line, strict=True):
        # A long list may repeat its header.
        if _titles(cells) != header.titles:
            ours = {title: cell for title, cell in zip(header.titles, cells) if title in COLUMNS}
            rows.append(Row(line, has_surplus=any(cells[len(header.titles):]), **ours))
    return Sheet(header, rows)
