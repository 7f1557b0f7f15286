# SPDX-License-Identifier: GPL-2.0-only
"""Problems of a whole file."""

from __future__ import annotations

import shlex

from ..cure import Cure
from ..facts import Facts
from ..findings import Findings


def unusable_file(facts: Facts, found: Findings) -> None:
    """After one of these, whatever else seems wrong may only follow from it."""
    config = facts.config
    if error := config.read_error:
        found.problem(f"cannot read {config.unreadable_file}: {error.strerror}",
                      "Run this with sudo." if isinstance(error, PermissionError) else "")
    elif config.damaged_file:
        found.problem(f"{config.damaged_file} is UTF-16, or damaged",
                      "Save it as UTF-8 or ANSI, and reboot.")
    elif config.cr_files:
        files = sorted(config.cr_files)
        command = shlex.join(["sudo", "sed", "-i", r"s/\r$//; s/\r/\n/g", *files])
        found.problem(f"the lines of {' and '.join(files)} end in CR alone, "
                      "so the firmware takes them as one",
                      f'Run "{command}", and reboot. Then run this again.')


def stale_file(facts: Facts, cure: Cure, found: Findings) -> None:
    if facts.config.stale_file and not found.has_problem:
        found.note(f"{facts.config.stale_file} has device tree lines too, "
                   "which the firmware does not read")
