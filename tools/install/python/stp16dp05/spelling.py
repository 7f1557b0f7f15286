# SPDX-License-Identifier: GPL-2.0-only
"""What a line of config.txt means to say, and what the firmware may misread in it."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass

from .characters import LABEL, describe, plain_characters

MAX_LINE = 98  # The firmware cuts a line after this many bytes.


@dataclass(frozen=True)
class Flaw:
    advice: str
    is_slight: bool = False  # It is worth a word only if the line has had no effect.


@dataclass(frozen=True)
class Tidied:
    text: str  # What follows "dtoverlay=" or "dtparam="
    flaw: Flaw | None
    has_comment: bool


def trim(raw: str) -> str:
    """The line as its writer has seen it."""
    return "".join(plain_characters(raw)).strip(" \t")


def _odd_character(raw: str) -> Flaw | None:
    for column, meant in enumerate(plain_characters(_without_comment(raw))):
        if meant != raw[column] and raw[:column + 1] != "\N{BYTE ORDER MARK}":
            return Flaw(f"Column {column + 1} has {describe(raw[column])}. "
                        "The firmware takes that for a part of the word.")
    return None


def length(line: str) -> int:
    return len(os.fsencode(line))


def _without_comment(line: str) -> str:
    # A label may have a "#" in it.
    return re.sub(r"[ \t]+#.*" if re.search(LABEL, line) else r"[ \t]*#.*", "", line)


def _without_quotes_and_padding(line: str) -> str:
    # A label may have an apostrophe in it.
    if re.search("[=, ][\"']", line):
        line = re.sub("[\"']", "", line)
    return re.sub(r"[ \t]*([=,])[ \t]*", r"\1", line)


def _with_commas(text: str) -> str:
    # A label may have spaces in it, but one before "chips=" ends it.
    label = LABEL + r"[^,]*?(?=,|[ \t]+[a-z_]+=|$)"
    return re.sub(rf"({label})|[ \t]+", lambda found: found[1] or ",", text)


def _without_thousands(text: str) -> str:
    return re.sub("=[0-9]{1,3}(,[0-9]{3})+(?=,|$)", lambda found: found[0].replace(",", ""), text)


def tidy(raw: str) -> Tidied:
    """Takes a dtoverlay or dtparam line."""
    line = trim(raw)
    uncommented = _without_comment(line)
    unpadded = _without_quotes_and_padding(uncommented)
    spaced = re.sub(r"^[A-Za-z_]+[= \t][ \t]*", "", unpadded)
    listed = _with_commas(spaced)
    text = _without_thousands(listed)

    flaw = None
    if odd := _odd_character(raw):
        flaw = odd
    elif uncommented != line:
        flaw = Flaw("A comment needs a line of its own.")
    elif text != listed:
        flaw = Flaw("A number has no commas in it.")
    elif listed != spaced:
        flaw = Flaw("A parameter goes after a comma, not a space.")
    elif unpadded != uncommented:
        flaw = Flaw("The firmware may keep spaces and quotes.")
    elif length(line) > MAX_LINE:
        flaw = Flaw(f"The line has {length(line)} characters, and the firmware reads {MAX_LINE}.")
    elif line != raw or not re.match(r"[a-z_]+[= \t]", line):
        flaw = Flaw("A line begins in lower case, and has no space or byte-order mark around it.",
                    is_slight=True)
    return Tidied(text, flaw, has_comment=uncommented != line)


def number(text: str) -> int | None:
    """As its writer meant it: in any case of letters, and with no octal."""
    text = text.lower()
    if text in ("y", "yes", "on", "true"):
        return 1
    if text in ("n", "no", "off", "false"):
        return 0
    if re.fullmatch("0x[0-9a-f]{1,16}", text):
        return int(text, 16)
    if re.fullmatch("[0-9]{1,20}", text):
        return int(text)
    return None
