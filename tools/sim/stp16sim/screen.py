# SPDX-License-Identifier: GPL-2.0-only
"""Keeps the picture at the top of the terminal, and the program's output in the rows below it."""

from __future__ import annotations

import re
from contextlib import suppress

from .board import Look
from .link import write_all
from .picture import Picture

ESCAPE = b"\x1b"
SAVE_CURSOR = b"\x1b7"
RESTORE_CURSOR = b"\x1b8"
PLAIN_TEXT = b"\x1b[m"
SHOW_CURSOR = b"\x1b[?25h"
CLEAR_BELOW = b"\x1b[J"
SCROLL_ALL_ROWS = b"\x1b[r"
FULL_RESET = b"\x1bc"

# Those that name a row: to move the cursor there, or to choose the rows that scroll
NAMES_A_ROW = re.compile(rb"\x1b\[(\d{0,5})(?:;(\d{0,5}))?([Hfdr])")
# The start of a control sequence or of a character. The picture must not come between its parts.
UNFINISHED = re.compile(rb"(\x1b(\[[ -?]{0,64}|[ -/]|\][^\x07\x1b]{0,512}\x1b?)?"
                        rb"|[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})\Z")
ALL_BUT_COLORS = re.compile(rb"\x1b(\[[ -?]*[@-ln-~]|\][^\x07\x1b]*(\x07|\x1b\\)|[ -/]*[0-Z\\^-~])")

KEPT_BYTES = 1 << 20


def _move_to(row: int) -> bytes:
    return b"\x1b[%d;1H" % row


class Screen:
    def __init__(self, picture: Picture, replays: bool) -> None:
        """A terminal forgets what scrolls out of such rows. With replays, it comes again last."""
        self._picture = picture
        self._replays = replays
        self._columns = self._rows = self._top = 0
        self._drawn: list[str] = []
        self._unfinished = b""
        self._kept = bytearray()

    def __enter__(self) -> Screen:
        return self

    def __exit__(self, *exception: object) -> None:
        end = SAVE_CURSOR + SCROLL_ALL_ROWS + RESTORE_CURSOR
        if self._replays and self._has_scrolled():
            end += _move_to(self._top + 1) + CLEAR_BELOW + ALL_BUT_COLORS.sub(b"", self._kept)
        if not self._kept.endswith(b"\n") and self._kept:
            end += b"\r\n"

        # It may have hung up.
        with suppress(OSError):
            write_all(1, end + PLAIN_TEXT + SHOW_CURSOR)

    def _has_scrolled(self) -> bool:
        rows = sum(len(line) // self._columns + 1 for line in self._kept.split(b"\n"))
        return rows > self._rows - self._top

    def _scroll_below_picture(self) -> bytes:
        return b"\x1b[%d;%dr" % (self._top + 1, self._rows) + _move_to(self._top + 1)

    def resize(self, columns: int, rows: int) -> int:
        """Returns how many rows the program has."""
        self._columns, self._rows = columns, rows
        self._top = self._picture.fit(columns, rows)
        self._drawn = []

        # What the terminal showed goes into its history, from the cursor's row up.
        write_all(1, SAVE_CURSOR + SCROLL_ALL_ROWS + RESTORE_CURSOR + b"\n" * rows +
                  self._scroll_below_picture())
        return rows - self._top

    def _shift_rows(self, sequence: re.Match[bytes]) -> bytes:
        first, second, letter = sequence.groups()
        row = max(int(first or 1), 1) + self._top
        if letter == b"r":
            last = int(second or 0) + self._top if int(second or 0) else self._rows
            return b"\x1b[%d;%dr" % (row, last) + _move_to(self._top + 1)
        return b"\x1b[%d;%s%s" % (row, second or b"1", letter)

    def write(self, output: bytes) -> None:
        output = self._unfinished + output
        found = UNFINISHED.search(output, max(len(output) - 1024, 0))
        end = found.start() if found else len(output)
        output, self._unfinished = output[:end], output[end:]

        self._kept += output
        del self._kept[:-KEPT_BYTES]
        if ESCAPE in output:
            output = NAMES_A_ROW.sub(self._shift_rows, output)
            output = output.replace(FULL_RESET, FULL_RESET + self._scroll_below_picture())
            # It may have cleared the screen.
            self._drawn = []
        write_all(1, output)

    def draw(self, levels: list[int], look: Look) -> None:
        lines = self._picture.lines(levels, look)
        changes = b"".join(_move_to(index + 1) + line.encode()
                           for index, line in enumerate(lines)
                           if self._drawn[index:index + 1] != [line])
        self._drawn = lines
        if changes:
            write_all(1, SAVE_CURSOR + changes + RESTORE_CURSOR)
