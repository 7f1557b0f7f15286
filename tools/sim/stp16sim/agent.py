# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the simulated system: starts the program, and passes on its streams and the light."""

from __future__ import annotations

import json
import os
import select
import subprocess
import time
import tty

from stp16dp05 import sysfs

from . import START, board
from .link import Job, Kind, Link, Probe
from .program import Program

LOOK_SECONDS = 0.05

# After the program's end, for its last writes to reach the picture
LAST_LOOKS = 4

# After the program's end, for such as a "tee" behind it to finish
LINGER_SECONDS = 1

# Above the program, so that the picture goes on beside one that is busy
NICENESS = -15


class Agent:
    def __init__(self, link: Link, job: Job) -> None:
        self._link = link
        self._program = Program(job)
        self._look_at = time.monotonic() if job.has_picture else None

    def _obey(self, kind: Kind, body: bytes) -> None:
        if kind is Kind.SIZE:
            self._program.resize(body)
            if not self._program.has_started:
                self._program.start()
        elif kind is Kind.SIGNAL:
            self._program.signal(body[0])
        elif body:
            self._program.input += body
        else:
            self._program.end_input()

    def _pass_output(self, descriptor: int) -> bool:
        kind = self._program.outputs[descriptor]
        data = self._program.read(descriptor)
        if data:
            self._link.send(kind, data)
        return bool(data)

    def _seconds_to_look(self) -> float | None:
        return None if self._look_at is None else max(self._look_at - time.monotonic(), 0)

    def _look(self) -> None:
        assert self._look_at is not None
        self._link.send(Kind.LOOK, board.read_eye())
        # A late look is not made up for by an early one, which would be mostly noise.
        self._look_at = max(self._look_at + LOOK_SECONDS, time.monotonic() + LOOK_SECONDS / 2)

    def _serve_once(self) -> None:
        program = self._program
        readable, writable, _ = select.select(
            [self._link.reader, program.ended, *program.outputs],
            [program.stdin] if program.input else [], [], self._seconds_to_look())

        if self._link.reader in readable:
            for kind, body in self._link.receive():
                self._obey(kind, body)
        if writable and program.write_input():
            self._link.send(Kind.TAKEN)
        for descriptor in program.outputs.keys() & readable:
            self._pass_output(descriptor)
        if self._seconds_to_look() == 0:
            self._look()

    def _drain(self) -> None:
        end = time.monotonic() + LINGER_SECONDS
        while (pipes := self._program.open_pipes()) and (left := end - time.monotonic()) > 0:
            for descriptor in select.select(pipes, [], [], left)[0]:
                self._pass_output(descriptor)

        self._program.kill_the_rest()
        for descriptor in list(self._program.outputs):
            while self._pass_output(descriptor):
                pass

    def run(self) -> int:
        while not self._program.has_started:
            for kind, body in self._link.receive():
                self._obey(kind, body)
        while (status := self._program.status()) is None:
            self._serve_once()

        self._drain()
        for _ in range(LAST_LOOKS if self._look_at else 0):
            time.sleep(LOOK_SECONDS)
            self._look()
        return status


def _probe(job: Job) -> Probe:
    log = os.fsdecode(subprocess.check_output(["/run/sim/busybox/dmesg"]))
    lines = [line.partition("] ")[2] for line in log.splitlines()
             if board.DEVICE.name in line and "diagnostics: ok" not in line]
    is_bound = (board.DEVICE / "frame").exists()
    outputs = range(len(board.look().lit_ns) if is_bound and job.has_picture else 0)
    return Probe(is_bound, lines, sysfs.lamps_on(board.DEVICE, set(outputs)))


def main() -> int:
    os.nice(NICENESS)
    job = Job(*json.loads((START / "job.json").read_text()))
    console = os.open("/dev/tty1", os.O_RDWR | os.O_NOCTTY)
    tty.setraw(console)
    link = Link(console, console)

    link.send(Kind.PROBE, json.dumps(_probe(job)).encode())
    status = Agent(link, job).run()
    os.sync()
    link.send(Kind.EXIT, bytes([status]))

    # To power off now might lose that message, so the host ends this system.
    while True:
        link.receive()
