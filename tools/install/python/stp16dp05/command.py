# SPDX-License-Identifier: GPL-2.0-only
"""The command stp16dp05."""

from __future__ import annotations

import argparse
import os
import signal
from pathlib import Path
from typing import NoReturn


def _check(folder: Path, arguments: list[str]) -> NoReturn:
    """That one is a shell script, since most of it must work where there is no Python."""
    # Python ignores this signal, and a shell that inherits that cannot trap it.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    script = str(folder / "stp16dp05-check")
    os.execv(script, [script, *arguments])


def main(folder: Path) -> int:
    """Takes the folder that the commands are in."""
    parser = argparse.ArgumentParser(prog="stp16dp05",
                                     description="Tools for chains of STP16DP05 LED drivers.")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    commands.add_parser("check", add_help=False, help="say what is wrong, as stp16dp05-check does")

    _, arguments = parser.parse_known_args()
    _check(folder, arguments)
