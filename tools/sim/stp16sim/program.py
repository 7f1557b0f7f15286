# SPDX-License-Identifier: GPL-2.0-only
"""The user's program, and the agent's ends of its streams."""

from __future__ import annotations

import fcntl
import os
import signal
import subprocess
import termios
from contextlib import suppress

from .link import READ_BYTES, Job, Kind


class Program:
    """Each of its streams is a terminal if the host's is, and else a pipe."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._master, self._terminal = os.openpty()
        os.fchown(self._terminal, job.uid, job.gid)
        self.has_started = False
        self.input = b""  # What it has not had yet

        its_stdin, self.stdin = (self._terminal, self._master) if 0 in job.terminals else os.pipe()
        self._its_ends = [its_stdin]
        self.outputs: dict[int, Kind] = {}
        for number, kind in (1, Kind.STDOUT), (2, Kind.STDERR):
            ours, its = (self._master, self._terminal) if number in job.terminals else os.pipe()
            self.outputs.setdefault(ours, kind)
            self._its_ends.append(its)

        for descriptor in self.stdin, *self.outputs:
            os.set_blocking(descriptor, False)
            # Or else it could not open /dev/stdout.
            os.fchown(descriptor, job.uid, job.gid)

    def _set_up_child(self) -> None:
        if self._job.terminals:
            fcntl.ioctl(self._terminal, termios.TIOCSCTTY, 0)
        os.setpriority(os.PRIO_PROCESS, 0, 0)

    def start(self) -> None:
        job = self._job
        stdin, stdout, stderr = self._its_ends
        self._process = subprocess.Popen(
            job.argv, cwd=job.folder, env=job.environment, user=job.uid, group=job.gid,
            extra_groups=job.groups, umask=job.umask, stdin=stdin, stdout=stdout, stderr=stderr,
            start_new_session=True, preexec_fn=self._set_up_child)
        self.has_started = True
        self.ended = os.pidfd_open(self._process.pid)
        for descriptor in set(self._its_ends) - {self._terminal}:
            os.close(descriptor)

    def status(self) -> int | None:
        """As a shell gives it, or None while the program runs"""
        code = self._process.poll()
        return 128 - code if code is not None and code < 0 else code

    def resize(self, winsize: bytes) -> None:
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, winsize)

    def signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, number)

    def kill_the_rest(self) -> None:
        """What it has left in the background might never stop writing."""
        os.kill(-1, signal.SIGKILL)

    def open_pipes(self) -> list[int]:
        return [descriptor for descriptor in self.outputs if descriptor != self._master]

    def read(self, descriptor: int) -> bytes:
        """Returns nothing if there is nothing now. At a stream's end it leaves the outputs."""
        try:
            data = os.read(descriptor, READ_BYTES)
        except BlockingIOError:
            return b""
        if not data:
            del self.outputs[descriptor]
        return data

    def write_input(self) -> bool:
        """Returns whether it wants more."""
        try:
            self.input = self.input[os.write(self.stdin, self.input):]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self.input = b""
            return False
        return not self.input

    def end_input(self) -> None:
        if self.stdin != self._master:
            os.close(self.stdin)
