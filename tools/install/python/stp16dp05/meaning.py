# SPDX-License-Identifier: GPL-2.0-only
"""What was meant by a parameter of ours that is not spelt as the firmware wants it."""

from __future__ import annotations

import re
from dataclasses import dataclass

from . import header
from .devicetree import Tree
from .filters import passed_filters
from .overlays import HELP, PARAMETERS, PARTS, Form
from .spelling import number

# What people call a parameter instead
OTHER_WORDS = {"name": "label"}

# These Compute Modules bring out more GPIOs than the header has.
WITH_MORE_GPIOS = {"cm1", "cm3", "cm4s"}


@dataclass(frozen=True)
class Meant:
    value: str  # The given one if that is good, and nothing if there is no telling
    rule: str = ""  # What the given one breaks


def _but_for_a_letter(word: str) -> set[str]:
    return {word[:index] + word[index + 1:] for index in range(len(word) + 1)}


def _guess(name: str) -> str:
    """The parameter that it is another word for, or one slip of the hand away from."""
    if name in OTHER_WORDS:
        return OTHER_WORDS[name]

    for candidate in PARAMETERS:
        is_near = abs(len(name) - len(candidate)) <= 1
        if is_near and _but_for_a_letter(name) & _but_for_a_letter(candidate):
            return candidate
    return ""


def _meant_part(given: str) -> Meant:
    if given.lower() in PARTS and given.isupper():
        return Meant(given)

    parts = [part for part in PARTS if given.lower().startswith(part)]
    return Meant(max(parts, key=len, default=""),
                 f"Give a part that {HELP} lists, without the package's letters.")


def meant_switch(given: str) -> Meant:
    value = "" if number(given) is None else given.lower()
    return Meant(value, "A switch is on or off, in lower case.")


def _meant_number(given: str, units: dict[str, int]) -> Meant:
    rule = "A number has no unit, and no leading 0, which makes it octal."
    text = given.lower().removeprefix("gpio")
    # As on a resistor, 4k7 is 4.7k.
    text = re.sub("^([0-9]+)k([0-9]+)$", r"\1.\2k", text)

    if re.fullmatch("[0-9]{1,20}", text):
        return Meant(str(int(text)), rule)
    found = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?)([a-z]+)", text)
    if found and found[2] in units:
        return Meant(str(round(float(found[1]) * units[found[2]])), rule)
    return Meant("" if number(given) is None else given, rule)


def _meant_pin(name: str, given: str, tree: Tree) -> Meant:
    meant = _meant_number(given, {})
    pin = number(meant.value) or 0
    if header.Gpio(pin) in header.GPIOS or passed_filters(tree) & WITH_MORE_GPIOS:
        return meant

    there = header.PINS.get(pin)
    if there is None:
        return Meant("", f"{name} takes a GPIO's number.")
    rule = f"{name} takes a GPIO's number, and header pin {pin} is {there}."
    return Meant(str(there.number) if isinstance(there, header.Gpio) else "", rule)


def meant_value(name: str, given: str, tree: Tree) -> Meant:
    parameter = PARAMETERS[name]
    if name == "part":
        return _meant_part(given)
    if parameter.form is Form.TEXT:
        return Meant(given)
    if parameter.form is Form.PIN:
        return _meant_pin(name, given, tree)
    if parameter.form is Form.NUMBER:
        return _meant_number(given, parameter.units)
    return meant_switch(given)


def meant_name(name: str, given: str, tree: Tree) -> str:
    """The parameter of ours that is meant, if any. A guess must fit the value too."""
    name = name.lower()
    if name in PARAMETERS:
        return name
    guess = _guess(name)
    return guess if guess and meant_value(guess, given, tree).value else ""
