# SPDX-License-Identifier: GPL-2.0-only
"""stp16dp05 names: from a wiring list to the overlay that names the LEDs."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, TextIO

from .. import boot
from ..characters import visible
from ..config import Config, read_config
from ..system import System, read_tree
from ..table import output_table
from . import install, target, triggers
from .errors import Refusal
from .leds import Led
from .notes import find_slips
from .numbering import Numbering
from .panel import make_panel
from .sheet import read_sheet
from .source import overlay_source
from .steps import next_steps
from .target import Target


@dataclass(frozen=True)
class Request:
    file: Path
    first: int | None  # --from
    is_only: bool
    chain: str | None
    is_install: bool


def _say(lines: Iterable[str], stream: TextIO) -> None:
    print(*map(visible, lines), sep="\n", file=stream, flush=True)


def read_leds(request: Request, chain: Target) -> tuple[list[Led], list[str]]:
    """Returns them with any notes."""
    sheet = read_sheet(request.file)
    numbering = Numbering(chain, request.first or 0)
    known = triggers.Triggers(chain.label, triggers.on_this_system())
    panel = make_panel(sheet.rows, numbering, known, request.is_only)

    slips = find_slips(sheet, panel.leds, known)
    notes = [f"note: {request.file}:{line}: {text}" for line, text in slips]
    if request.first is None and (doubt := numbering.doubt(sheet.rows)):
        notes.append(f"note: {doubt}")

    if panel.errors:
        raise Refusal("put these rows right, and run this again:",
                      *(f"{request.file}:{line}: {text}" for line, text in panel.errors), *notes)
    if not panel.leds:
        raise Refusal(f"{request.file} has no row with a name")
    return panel.leds, notes


def _table(leds: list[Led], chain: Target) -> list[str]:
    rows = {output.number: [output.color, led.trigger, led.sysfs_name(chain.label)]
            for led in leds for output in led.outputs}
    return output_table(chain.part, ["Color", "Trigger", "In /sys/class/leds"], rows)


def _summary(leds: list[Led], chain: Target, is_only: bool) -> list[str]:
    numbers = [output.number for led in leds for output in led.outputs]
    lines = []
    if not chain.origin:
        lines.append(f"This system has no chain, so it is taken to have the label {chain.label}, "
                     f"{chain.per_chip} outputs on a chip, and "
                     f"chips={max(numbers) // chain.per_chip + 1} or more.")
    if not is_only and len(numbers) < chain.outputs:
        lines.append("Outputs without a name stay as they were. If they have no LEDs and read as "
                     "broken, add --only.")
    return lines


def _read_config_txt(system: System) -> Config:
    config = read_config(system)
    if config.read_error:
        raise Refusal(f"cannot read {config.unreadable_file}, which says what the chain is: "
                      f"{config.read_error.strerror}")
    return config


def _run(request: Request) -> None:
    system = System(read_tree(), boot.folder(), boot.overlay_prefix(), has_package=False)
    config = _read_config_txt(system)
    chain = target.choose(target.configured(config) or target.running(), request.chain)

    leds, notes = read_leds(request, chain)
    source = overlay_source(leds, request.is_only)
    report = [*_table(leds, chain), *_summary(leds, chain, request.is_only), *notes]
    if not request.is_install:
        print(source, end="", flush=True)
        _say(report, sys.stderr)
        return

    name = install.overlay_name(request.chain)
    file = install.install(source, name)
    steps = next_steps(name, chain, config, system)
    _say([*report, f"Wrote {file}.", *steps], sys.stdout)


def run(request: Request) -> int:
    try:
        _run(request)
    except Refusal as refusal:
        first, *others = refusal.args
        _say([f"error: {first}", *others, "Nothing was written."], sys.stderr)
        return 1
    return 0
