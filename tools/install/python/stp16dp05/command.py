# SPDX-License-Identifier: GPL-2.0-only
"""The command stp16dp05. It imports only the verb that runs, which counts on a slow Pi."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from pathlib import Path
from typing import NoReturn


def _check(folder: Path, arguments: list[str]) -> NoReturn:
    """That one is a shell script, since most of it must work where there is no Python."""
    script = str(folder / "stp16dp05-check")
    os.execv(script, [script, *arguments])


def add_list_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--from", dest="first", type=int, choices=(0, 1),
                        help="the number at which the list begins to count (default 0)")
    parser.add_argument("--only", action="store_true", help="give the other outputs no LED")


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

    names = commands.add_parser(
        "names", help="name the LEDs from a wiring list",
        description="Prints the overlay that names the LEDs. The list's columns are: name; output, "
                    "or chip and out (the n of OUTn); and if you like, color and trigger.")
    names.add_argument("file", metavar="LIST.csv", type=Path)
    add_list_options(names)
    names.add_argument("--chain", metavar="LABEL", help="which one, if there are two")
    names.add_argument("--install", action="store_true",
                       help="compile it, and put it with the Raspberry Pi's overlays")
    return parser


def main(folder: Path) -> int:
    """Takes the folder that the commands are in."""
    # End as the shell's commands do, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    if sys.argv[1:2] == ["check"]:
        _check(folder, sys.argv[2:])
    options = _make_parser().parse_args()
    if options.command == "status":
        from . import status
        return status.run(options.form)
    if options.command == "names":
        from . import names
        return names.run(names.Request(options.file, options.first, options.only, options.chain,
                                       options.install))
    _check(folder, [])
