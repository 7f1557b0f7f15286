# SPDX-License-Identifier: GPL-2.0-only
"""The variables of "make sim", which come in the environment."""

from __future__ import annotations

import argparse
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from stp16dp05.command import add_list_options
from stp16dp05.names import Request
from stp16dp05.parts import MAX_CHIPS

from . import Failure

OURS = ("CHIPS", "NAMES", "NAMES_FLAGS", "OVERLAY", "RUN", "NET", "PORTS")
OF_THE_BUILD = ("KERNEL", "STP16_CACHE", "CONFIG_LEDS_STP16DP05_SLICE")
# The Makefile's to run.sh, and make's own
INTERNAL = ("SIM_VARIABLES", "SIM_GOALS", "SIM_CALLER", "MAKEFLAGS", "MAKELEVEL", "MAKEOVERRIDES",
            "MFLAGS")

# The simulator has its own, which the user's folder would hide.
SYSTEM_FOLDERS = ("/", "/dev", "/etc", "/proc", "/run", "/sys")


@dataclass(frozen=True)
class Settings:
    folder: Path
    chips: int | None
    names: Request | None
    overlay: Path | None
    command: str  # Without one, bash reads them from its input.
    has_network: bool
    ports: list[int]
    environment: dict[str, str]  # For the program

    @property
    def is_prompt(self) -> bool:
        return not self.command and os.isatty(0)


class _FlagParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def _value(name: str) -> str:
    return os.environ.get(name, "")


def _check_command_line() -> None:
    for name in _value("SIM_VARIABLES").split():
        if name not in OURS + OF_THE_BUILD:
            raise Failure(f"{name}= is unknown; there are {', '.join(OURS)}. Give your program "
                          "its own variables in RUN=, or before \"make\"")
    for goal in _value("SIM_GOALS").split():
        if goal not in ("sim", "shell", "demo", "clean"):
            raise Failure(f"\"{goal}\" stands alone; a command needs quotes, as in "
                          "RUN=\"python3 panel.py\", and a setting a name, as in CHIPS=4")


def _number(name: str, text: str, most: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", text.strip()) or not 1 <= int(text) <= most:
        raise Failure(f"{name} has \"{text}\"; give a number from 1 to {most}")
    return int(text)


def _file(name: str) -> Path | None:
    if not _value(name):
        return None

    file = Path(os.path.expanduser(_value(name)))
    try:
        file.open("rb").close()
    except OSError as error:
        raise Failure(f"cannot read {name}={file}, from {Path.cwd()}: {error.strerror}")
    return file


def _names() -> Request | None:
    file, flags = _file("NAMES"), _value("NAMES_FLAGS")
    if not file:
        if flags:
            raise Failure("NAMES_FLAGS needs NAMES")
        return None

    parser = _FlagParser(add_help=False)
    add_list_options(parser)
    try:
        options = parser.parse_args(shlex.split(flags))
    except ValueError as error:
        raise Failure(f"NAMES_FLAGS takes --from and --only: {error}")
    return Request(file, options.first, options.only, chain=None, is_install=False)


def _has_network() -> bool:
    if _value("NET") not in ("", "host"):
        raise Failure(f"NET has \"{_value('NET')}\"; give NET=host, or leave it out")
    if _value("PORTS") and not _value("NET"):
        raise Failure("PORTS needs NET=host")
    return bool(_value("NET"))


def _folder() -> Path:
    if str(Path.cwd()) in SYSTEM_FOLDERS:
        raise Failure(f"the simulator cannot start in {Path.cwd()}; change to a folder of your own")
    return Path.cwd()


def read_settings() -> Settings:
    _check_command_line()
    ports = _value("PORTS").replace(",", " ").split()
    return Settings(
        folder=_folder(),
        chips=_number("CHIPS", _value("CHIPS"), MAX_CHIPS) if _value("CHIPS") else None,
        names=_names(),
        overlay=_file("OVERLAY"),
        command=_value("RUN").strip(),
        has_network=_has_network(),
        ports=[_number("PORTS", port, 65535) for port in ports],
        environment={name: value for name, value in os.environ.items()
                     if name not in OURS + INTERNAL})
