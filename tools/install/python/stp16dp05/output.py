# SPDX-License-Identifier: GPL-2.0-only
"""Prints the findings and the cure."""

from __future__ import annotations

import re
from dataclasses import dataclass

from . import header
from .characters import visible
from .config import Item, Kind
from .facts import Facts
from .findings import Finding, Findings, Verdict
from .overlays import ON_GPIOS, OURS
from .spelling import MAX_LINE, length
from .steps import Edit, Steps

INDENT = " " * 6


@dataclass
class Result:
    found: Findings
    steps: Steps
    spidev_note: str = ""
    steps_for_spidev: Steps = Steps()  # In place of the others


def _hide_private(items: list[Item], is_ours: bool) -> list[Item]:
    """Another overlay's value may be an address or a name, and so may the words after it."""
    shown = []
    is_private = False
    for item in items:
        name, sign, value = item.text.partition("=")
        if sign:
            is_private = not re.fullmatch("[0-9]{1,11}|[0-9]{1,10}[kKM]|0x..?|on|off", value)
        if is_private and not (is_ours and re.match("part=|label=|no_|keep_|scan_", item.text)):
            item = Item(f"{name}=..." if sign else "...")
        shown.append(item)
    return shown


def _config_lines(edit: Edit, is_report: bool) -> list[str]:
    """What does not fit the first goes on in dtparam lines."""
    lines = [edit.head] if edit.head else []
    for item in _hide_private(edit.items, edit.is_ours) if is_report else edit.items:
        if lines and lines[-1] != "dtoverlay=" and length(f"{lines[-1]},{item.text}") <= MAX_LINE:
            lines[-1] += f",{item.text}"
        else:
            lines.append(f"dtparam={item.text}")
    return lines


def _finding_lines(finding: Finding) -> list[str]:
    first = finding.verdict.value.ljust(len(INDENT)) + finding.text
    return [first] + [INDENT + line for line in finding.advice]


def _steps_lines(steps: Steps, boot: str, is_report: bool) -> list[str]:
    """Lines to paste are not indented. The last edit comes first, so that the numbers hold."""
    lines = []
    for edit in reversed([edit for edit in steps.edits if edit.place]):
        if new := _config_lines(edit, is_report):
            lines += [f"{INDENT}Replace {edit.place} with:", "", *new, ""]
        else:
            lines += [f"{INDENT}Take out {edit.place}."]

    ending = [line for edit in steps.edits if not edit.place
              for line in _config_lines(edit, is_report)]
    if ending:
        lines += [f"{INDENT}End {boot}/config.txt with:", "", "[all]", *ending, ""]
    return lines + [INDENT + line for line in steps.closing]


def _joined(lines: list[str], is_report: bool) -> str:
    text = "".join(visible(line) + "\n" for line in lines)
    # The folder of a user's own overlay may be private.
    return re.sub(r"dtoverlay=[^\s,]*/", "dtoverlay=", text) if is_report else text


def _spidev_lines(result: Result, boot: str, is_report: bool) -> list[str]:
    advice = "The chain does not need that line. Only if a program needs spidev, "
    steps = result.steps_for_spidev
    if not steps.edits:
        advice += f"take {ON_GPIOS}."
        steps = Steps()
    elif result.steps.closing:
        advice += "do this instead:"
    else:
        advice += f"take {ON_GPIOS}:"

    note = Finding(Verdict.NOTE, result.spidev_note, (advice,))
    return _finding_lines(note) + _steps_lines(steps, boot, is_report)


def format_result(result: Result, boot: str, is_report: bool) -> str:
    lines = []
    # The problems come last, next to their cure.
    for finding in sorted(result.found.all, key=lambda finding: finding.verdict is Verdict.FAIL):
        lines += _finding_lines(finding)
    lines += _steps_lines(result.steps, boot, is_report)
    if result.spidev_note:
        lines += _spidev_lines(result, boot, is_report)
    return _joined(lines, is_report)


def format_listing(facts: Facts) -> str:
    """For a bug report: the lines that may bear on a chain, and who else has which pin."""
    lines = []
    for line in facts.config.lines:
        edit = Edit(line.place, line.head, line.items, line.scope_overlay in OURS)
        text = _config_lines(edit, is_report=True) or [""]
        if line.kind is Kind.BARE:
            text = [part.removeprefix("dtparam=") for part in text]
        text[0] = f"{line.place}: {text[0]}"
        if line.skipped:
            text[-1] += " (skipped)"
        lines += text

    lines += [f"{gpio} is {facts.owners[gpio].role}" for gpio in header.GPIOS
              if gpio in facts.owners]
    return _joined(lines, is_report=True)
