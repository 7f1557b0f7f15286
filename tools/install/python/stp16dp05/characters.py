# SPDX-License-Identifier: GPL-2.0-only
"""Characters that cannot be seen, or that look like others. A paste may bring them in."""

from __future__ import annotations

import os
import re
import unicodedata


# The start of an item whose value is free text: our label, or what people write for it
LABEL = "(?:label|name)="


def _is_raw_byte(character: str) -> bool:
    """That is how os.fsdecode() keeps a byte that is not UTF-8."""
    return unicodedata.category(character) == "Cs"


def _plain(character: str) -> str:
    """The ASCII that it was meant for, which is nothing if it cannot be seen."""
    category = unicodedata.category(character)
    # The byte is a no-break space in a file from Windows.
    if category.startswith("Z") or os.fsencode(character) == b"\xa0":
        return " "
    if category in ("Cc", "Cf") and character != "\t":
        return ""
    if category in ("Pi", "Pf"):
        return '"'
    if category == "Pd":
        return "-"
    compatible = unicodedata.normalize("NFKC", character)
    return compatible if compatible.isascii() else character


def _label_columns(line: str) -> range:
    """Those of a label's value, less any quotes, spaces or comment around it."""
    found = re.search(LABEL + "(?:[\u201c\u2018]([^,]*)[\u201d\u2019]|([^,]*?)(?=,|\\s#|$))", line)
    columns = range(*found.span(found.lastindex or 0)) if found else range(0)
    seen = [column for column in columns if _plain(line[column]).strip()]
    return range(seen[0], seen[-1] + 1) if seen else range(0)


def plain_characters(line: str) -> list[str]:
    """What each one was meant for. A label may be in any script."""
    label = _label_columns(line)
    plain = []
    for column, character in enumerate(line):
        is_between_digits = re.fullmatch("[0-9].[0-9]", line[column - 1:column + 2])
        if column in label and unicodedata.category(character) != "Cc":
            plain.append(character)
        elif is_between_digits and _plain(character) == " " and character != " ":
            plain.append("")  # As in 1 000 000
        else:
            plain.append(_plain(character))
    return plain


def describe(character: str) -> str:
    if _is_raw_byte(character):
        return f"the byte 0x{os.fsencode(character)[0]:02X}, which is not UTF-8"
    return f"U+{ord(character):04X}, {unicodedata.name(character, 'a control character').lower()}"


def visible(text: str) -> str:
    """With an escape for each character that a terminal would obey or hide."""
    if text.isprintable():
        return text

    shown = ""
    for character in text:
        if character.isprintable():
            shown += character
        elif _is_raw_byte(character):
            shown += f"\\x{os.fsencode(character)[0]:02x}"
        else:
            shown += ascii(character)[1:-1]
    return shown
