# SPDX-License-Identifier: GPL-2.0-only
"""The reports as a table, as JSON and as metrics. stp16dp05(1) defines the last two."""

from __future__ import annotations

import json
from typing import Mapping

from ..characters import visible
from ..parts import place_of
from ..sysfs import Lamp
from ..table import output_table
from .report import Report

NO_CHAIN = "There is no chain on any SPI bus. Run 'stp16dp05 check', which says why."

# Each one's type and help
METRICS = {
    "stp16dp05_chains": ("gauge", "Chains on the SPI buses."),
    "stp16dp05_verdict": ("gauge", "1 for the verdict that the chain has now."),
    "stp16dp05_scans_total": ("counter", "Scans that gave a verdict."),
    "stp16dp05_broken_outputs": ("gauge", "Outputs that are open or shorted."),
    "stp16dp05_broken_led": ("gauge", "1 for each of those outputs, with its LED's name."),
}


def _table_of(report: Report) -> str:
    chain = f"{visible(report.label)} ({report.device})" if report.label else report.device
    head = f"{chain}: {report.verdict} {report.cause}".rstrip()
    rows = {lamp.output: [lamp.color, lamp.name] for lamp in report.broken}
    table = output_table(report.part, ["Color", "Open or shorted"], rows) if rows else []
    return "\n  ".join([head, *table, *report.cure])


def as_table(reports: list[Report]) -> str:
    return "\n".join(map(_table_of, reports)) or NO_CHAIN


def _fields_of(lamp: Lamp, part: str) -> dict[str, object]:
    place = place_of(lamp.output, part)
    return {"name": lamp.name, "color": lamp.color, "output": lamp.output,
            "chip": place.chip, "out": place.out, "pin": place.pin}


def as_json(reports: list[Report]) -> str:
    chains = []
    for report in reports:
        broken = [_fields_of(lamp, report.part) for lamp in report.broken]
        chains.append({**report._asdict(), "broken": broken})
    return json.dumps({"chains": chains})


def _quoted(value: object) -> str:
    """The text format has these three escapes, and refuses any other."""
    text = str(value).replace("\\", r"\\").replace('"', r"\"").replace("\n", r"\n")
    return f'"{text}"'


def _sample(labels: Mapping[str, object], value: int) -> str:
    pairs = ",".join(f"{name}={_quoted(text)}" for name, text in labels.items() if text != "")
    return f"{{{pairs}}} {value}"


def as_metrics(reports: list[Report]) -> str:
    samples: dict[str, list[str]] = {name: [] for name in METRICS}
    samples["stp16dp05_chains"].append(f" {len(reports)}")
    for report in reports:
        chain = {"device": report.device, "label": report.label}
        verdict = {**chain, "verdict": report.verdict, "cause": report.cause}

        samples["stp16dp05_verdict"].append(_sample(verdict, 1))
        if report.scans is not None:
            samples["stp16dp05_scans_total"].append(_sample(chain, report.scans))
        samples["stp16dp05_broken_outputs"].append(_sample(chain, len(report.broken)))
        for lamp in report.broken:
            led = dict(_fields_of(lamp, report.part), **chain)
            samples["stp16dp05_broken_led"].append(_sample(led, 1))

    lines = []
    for name, (kind, help_text) in METRICS.items():
        lines += [f"# HELP {name} {help_text}", f"# TYPE {name} {kind}"]
        lines += [name + sample for sample in samples[name]]
    return "\n".join(lines)


FORMATS = {"table": as_table, "json": as_json, "prometheus": as_metrics}
