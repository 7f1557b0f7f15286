# SPDX-License-Identifier: GPL-2.0-only
"""The command stp16dp05. It imports only the verb that runs, which counts on a slow Pi."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
from pathlib import Path
from typing import NoReturn


def _check(folder: Path, arguments: list[str]) -> NoReturn:
    """That one is a shell script, since most of it must work where there is no Python."""
    script = str(folder / "stp16dp05-check")
    os.execv(script, [script, *arguments])


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="stp16dp05",
                                     description="Tools for chains of STP16DP05 LED drivers.")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    commands.add_parser("check", help="say what is wrong, as stp16dp05-check does")

    status = commands.add_parser("status", help="show each chain's verdict and its broken LEDs")
    status.set_defaults(form="table")
    forms = status.add_mutually_exclusive_group()
    forms.add_argument("--json", dest="form", action="store_const", const="json",
                       help="for programs")
    forms.add_argument("--prometheus", dest="form", action="store_const", const="prometheus",
                       help="for node_exporter's textfile collector")

    return parser


def main(folder: Path) -> int:
    """Takes the folder that the commands are in."""
    # End as the shell's commands do, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    if sys.argv[1:2] == ["check"]:
        _check(folder, sys.argv[2:])
    options = _make_parser().parse_args()

    # Device trees and Prometheus take UTF-8, whatever the locale is.
    assert isinstance(sys.stdout, io.TextIOWrapper)
    sys.stdout.reconfigure(encoding="utf-8")

    from . import status
    return status.run(options.form)
