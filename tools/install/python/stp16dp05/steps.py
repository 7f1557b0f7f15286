# SPDX-License-Identifier: GPL-2.0-only
"""Turns a cure into the steps that its user must take."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import header
from .characters import visible
from .config import Item, Line
from .cure import Chain, Cure
from .facts import SIGNALS
from .overlays import OURS, PARAMETERS, SHARE


@dataclass(frozen=True)
class Edit:
    """A line's new text. With neither a head nor items, it is to go."""

    place: str  # Nothing for the end of config.txt
    head: str
    items: list[Item]
    is_ours: bool  # Its items go to one of our overlays.


@dataclass(frozen=True)
class Steps:
    edits: list[Edit] = field(default_factory=list)  # In the order of the file
    closing: list[str] = field(default_factory=list)  # Lines on what else there is to do


def describe_wiring(cure: Cure) -> list[str]:
    lines = []
    for chain in cure.chains:
        gpios = chain.wiring().gpios
        wires = [f"{signal} {gpios[signal]} ({header.PIN_OF.get(gpios[signal], 'none')})"
                 for signal in SIGNALS.values() if signal in gpios]
        if wires:
            name = chain.overlay or chain.name
            lines.append(f"{name}, with the header's pins: {' '.join(wires)}")
    return lines + cure.pin_remarks if lines else []


def _our_items(chain: Chain, line: Line) -> list[Item]:
    items = []
    for name in PARAMETERS:
        value = chain.values.get(name)
        if not value or not value.text or value.line is not line:
            continue
        if chain.number("no_pwm") and name.startswith("pwm_"):
            continue
        if chain.number("no_oe") and name == "oe_pin":
            continue
        if chain.number("no_pwm") and name == "oe_pin":
            name = "enable_pin"
        items.append(Item(name if value.text == "on" else f"{name}={value.text}"))
    return items


def _edits(cure: Cure) -> list[Edit]:
    edits = []
    for line, draft in cure.drafts.items():
        if draft.is_edited or any(chain.changes(line) for chain in cure.chains):
            ours = [item for chain in cure.chains for item in _our_items(chain, line)]
            is_ours = bool(ours) or line.scope_overlay in OURS
            edits.append(Edit(line.place, draft.head, ours + draft.items, is_ours))
    return edits


def _missing_files(cure: Cure) -> list[str]:
    system = cure.facts.system
    commands = []
    for chain in cure.chains:
        if not chain.home:
            continue
        keeps_its_name = cure.drafts[chain.home].head == chain.home.head
        file = chain.home.overlay_file if keeps_its_name else system.overlay_file(chain.overlay)
        if not system.has_file(file):
            copy = f"cp {SHARE}/overlays/{chain.overlay}.dtbo {file}"
            commands.append(f"Run 'sudo {copy if system.has_package else 'make install'}'.")
    return list(dict.fromkeys(commands))


def _unprintable(edits: list[Edit]) -> tuple[str, ...]:
    """A line to paste must say just what it shows, so it can have no escape in it."""
    for edit in edits:
        for character in edit.head + "".join(item.text for item in edit.items):
            if not character.isprintable():
                return (f"{edit.place or 'Our line'} has {visible(character)}. Take that out, "
                        "or save the file as UTF-8, and run this again.",)
    return ()


def steps_for(cure: Cure, has_problem: bool) -> Steps:
    edits = _edits(cure)
    if question := cure.question or _unprintable(edits):
        return Steps(closing=list(question) if has_problem else [])

    closing = cure.costs + _missing_files(cure)
    if (edits or closing) and cure.must_rewire:
        closing += ["Then switch off, and have the wires so:", *describe_wiring(cure),
                    "This check cannot see which pins your programs use, "
                    "nor what else is wired to them."]
    elif edits or closing:
        closing += ["Then reboot."]
    elif has_problem:
        closing += ["Reboot. If you have, another parameter or overlay overrules it, "
                    "or 'sudo vclog -m' has the reason."]
    return Steps(edits, closing)
