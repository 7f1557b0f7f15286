# SPDX-License-Identifier: GPL-2.0-only
"""This machine's terminal, if there is one: its size, and its keys."""

from __future__ import annotations

import os
import termios
import tty
from contextlib import contextmanager, suppress
from typing import Iterator

USUAL_SIZE = os.terminal_size((80, 24))
NO_KEY = b"\0"


def _has_keys() -> bool:
    """A job in the background, as under timeout(1), may not take them."""
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        # No terminal, or one that controls no job
        return os.isatty(0)


def terminals() -> list[int]:
    """Which of the descriptors 0, 1 and 2 the program is to have a terminal on"""
    if not os.isatty(1):
        return []
    return [number for number, is_one in enumerate([_has_keys(), True, os.isatty(2)]) if is_one]


def size() -> os.terminal_size:
    """A serial line has none. A terminal that has hung up gives an OSError."""
    given = os.get_terminal_size(1)
    return given if all(given) else USUAL_SIZE


@contextmanager
def keys_passed_on(ctrl_c_too: bool) -> Iterator[None]:
    """The program's own terminal does the echo and the editing."""
    before = termios.tcgetattr(0)
    try:
        tty.setraw(0, termios.TCSANOW)
        if not ctrl_c_too:
            mode = termios.tcgetattr(0)
            mode[tty.LFLAG] |= termios.ISIG | termios.NOFLSH
            mode[tty.CC][termios.VSUSP] = NO_KEY
            termios.tcsetattr(0, termios.TCSANOW, mode)
        yield
    finally:
        # It may have hung up.
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSADRAIN, before)
