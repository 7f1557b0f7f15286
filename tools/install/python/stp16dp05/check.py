# SPDX-License-Identifier: GPL-2.0-only
"""The part of stp16dp05-check that compares a Raspberry Pi's config.txt with its device tree."""

from __future__ import annotations

import argparse
import signal
import sys

from . import problems
from .clashes import end_clashes
from .cure import Cure
from .facts import Facts, gather
from .findings import Findings
from .output import Result, format_listing, format_result
from .steps import Steps, steps_for
from .system import System, read_tree


def _finish(cure: Cure, found: Findings) -> Steps:
    if cure.must_leave_spi0:
        cure.leave_spi0()
    # The cure so far may have put a chain on new pins, or have given its PWM back to others.
    end_clashes(cure)
    cure.slow_down_on_pi5()
    return steps_for(cure, found.has_problem)


def _examine(facts: Facts) -> Result:
    found = Findings()
    problems.files.unusable_file(facts, found)
    if found.has_problem:
        return Result(found, Steps())

    cure = Cure(facts)
    for look_for in problems.checks_for(facts):
        look_for(facts, cure, found)
    result = Result(found, _finish(cure, found), cure.spidev_note)

    if cure.spidev_note:
        cure.must_leave_spi0 = True
        result.steps_for_spidev = _finish(cure, found)
    return result


def check(system: System, is_report: bool = False) -> tuple[str, bool]:
    """Returns what there is to say, and whether that names a problem."""
    result = _examine(gather(system))
    return format_result(result, system.boot, is_report), result.found.has_problem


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
    sys.stdout.buffer.write(text.encode())
    return int(has_problem)
