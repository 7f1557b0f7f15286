# SPDX-License-Identifier: GPL-2.0-only
"""The signals that end the simulator. Each unwinds it, so that the terminal is put back."""

from __future__ import annotations

import signal
from typing import Callable, NoReturn

ENDING = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)


class Interrupted(Exception):
    def __init__(self, number: int) -> None:
        self.number = number


def on_ending_signals(handler: Callable[[int], None]) -> None:
    for ending in ENDING:
        # As under nohup
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, frame: handler(number))


def ignore_signals() -> None:
    """From here on, nothing cuts the tidying short."""
    for number in *ENDING, signal.SIGALRM:
        signal.signal(number, signal.SIG_IGN)


def raise_interrupted(number: int) -> NoReturn:
    ignore_signals()
    raise Interrupted(number)


def interrupt_in(seconds: int, number: int) -> None:
    """That also ends a write which waits for its reader."""
    signal.signal(signal.SIGALRM, lambda alarm, frame: raise_interrupted(number))
    signal.alarm(seconds)
