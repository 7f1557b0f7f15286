# SPDX-License-Identifier: GPL-2.0-only
"""stp16dp05 status: each chain's verdict, and its broken LEDs."""

from __future__ import annotations

from .formats import FORMATS
from .report import read_reports


def run(form: str) -> int:
    reports = read_reports()
    print(FORMATS[form](reports))
    return int(not reports or any(report.is_problem for report in reports))
