# SPDX-License-Identifier: GPL-2.0-only
"""Joins this machine's streams, signals and terminal to the agent, until the program ends."""

from __future__ import annotations

import os
import select
import signal
import struct
from contextlib import ExitStack, suppress

from stp16dp05.characters import visible
from stp16dp05.sysfs import Lamp

from . import signals
from .board import Chain, parse_eye
from .link import INPUT_BYTES, Job, Kind, Link, write_all
from .picture import Picture
from .screen import Screen
from .steady import Steadier
from .terminal import USUAL_SIZE, keys_passed_on, size

# How long a program may take to tidy up after Ctrl-C
GRACE_SECONDS = 2


class Session:
    def __init__(self, link: Link, job: Job, chain: Chain, is_prompt: bool) -> None:
        self._link = link
        self._job = job
        self._chain = chain
        self._is_prompt = is_prompt
        self._steadier = Steadier(chain.outputs)
        self._screen: Screen | None = None
        self._size = os.terminal_size((0, 0))
        self._wants_input = True
        self._signal = 0

    def _pass_signal(self, number: int) -> None:
        if not self._signal:
            self._signal = number
            signals.interrupt_in(GRACE_SECONDS, number)
            self._link.send(Kind.SIGNAL, bytes([number]))

    def _follow_size(self) -> None:
        new_size = size() if self._job.terminals else USUAL_SIZE
        if new_size == self._size:
            return

        columns, rows = self._size = new_size
        if self._screen:
            rows = self._screen.resize(columns, rows)
        self._link.send(Kind.SIZE, struct.pack("4H", rows, columns, 0, 0))

    def _pass_input(self) -> None:
        data = b""
        # A terminal refuses a job in the background.
        with suppress(OSError):
            data = os.read(0, INPUT_BYTES)
        self._link.send(Kind.STDIN, data)
        self._wants_input = False

    def _take(self, kind: Kind, body: bytes) -> None:
        if kind is Kind.TAKEN:
            self._wants_input = True
        elif kind is Kind.STDERR:
            write_all(2, body)
        elif not self._screen:
            write_all(1, body)
        elif kind is Kind.STDOUT:
            self._screen.write(body)
        else:
            look = parse_eye(body)
            self._screen.draw(self._steadier.levels(look), look)

    def _status(self, programs: int) -> int:
        if self._signal:
            return 128 + self._signal
        # A shell ends as its last command did, which is no failure of ours.
        return 0 if self._is_prompt else programs

    def _serve(self) -> int:
        while True:
            self._follow_size()
            wanted = [self._link.reader, 0] if self._wants_input else [self._link.reader]
            readable = select.select(wanted, [], [])[0]
            if 0 in readable:
                self._pass_input()
            if self._link.reader not in readable:
                continue

            for kind, body in self._link.receive():
                if kind is Kind.EXIT:
                    return self._status(body[0])
                self._take(kind, body)

    def run(self, lamps: list[Lamp], notes: list[str]) -> int:
        """Only a person gets the notes: a pipe has the program's output alone."""
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)

        with ExitStack() as stack:
            if 0 in self._job.terminals:
                stack.enter_context(keys_passed_on(ctrl_c_too=self._is_prompt))
            if self._job.has_picture:
                picture = Picture(self._chain, lamps)
                self._screen = stack.enter_context(Screen(picture, replays=not self._is_prompt))
            stack.callback(signals.ignore_signals)

            self._follow_size()
            for note in notes if self._job.terminals else []:
                self._take(Kind.STDOUT, f"{visible(note)}\r\n".encode())
            signals.on_ending_signals(self._pass_signal)
            status = self._serve()
        return status
