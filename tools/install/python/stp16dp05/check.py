# SPDX-License-Identifier: GPL-2.0-only
"""The part of stp16dp05-check that compares a Raspberry Pi's config.txt with its device tree."""

from __future__ import annotations

import argparse
import os
import signal
import sys

from . import problems
from .clashes import end_clashes
from .cure import Cure
from .facts import Facts, gather
from .findings import Findings
from .output import format_listing, format_result
from .steps import Steps, steps_for
from .system import System, read_tree


def _find_and_cure(facts: Facts, found: Findings) -> Steps:
    cure = Cure(facts)
    for look_for in problems.checks_for(facts):
        look_for(facts, cure, found)

    if cure.must_leave_spi0:
        cure.leave_spi0()
    # The cure so far may have put a chain on new pins, or have given its PWM back to others.
    end_clashes(cure)
    cure.slow_down_on_pi5()
    return steps_for(cure, found.has_problem)


def check(system: System, is_report: bool = False) -> tuple[str, bool]:
    """Returns what there is to say, and whether that names a problem."""
    facts = gather(system)
    found = Findings()

    problems.files.unusable_file(facts, found)
    steps = Steps() if found.has_problem else _find_and_cure(facts, found)
    return format_result(found, steps, system.boot, is_report), found.has_problem


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--boot", required=True, help="the folder of config.txt, or nothing")
    parser.add_argument("--overlay-prefix", required=True)
    parser.add_argument("--has-package", action="store_true")
    parser.add_argument("--report", action="store_true", help="hide what may be private")
    parser.add_argument("--list", action="store_true", help="only list the lines and the pins")
    options = parser.parse_args()

    # End as the shell's commands do, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    system = System(read_tree(), options.boot, options.overlay_prefix, options.has_package)
    if options.list:
        text, has_problem = format_listing(gather(system)), False
    else:
        text, has_problem = check(system, options.report)
    sys.stdout.buffer.write(os.fsencode(text))
    return int(has_problem)
