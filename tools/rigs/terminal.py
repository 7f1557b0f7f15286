# SPDX-License-Identifier: GPL-2.0-only
"""A command on a terminal, and what a person would see there."""

from __future__ import annotations

import fcntl
import os
import select
import struct
import subprocess
import termios
import time
from pathlib import Path
from typing import Callable

import pyte  # type: ignore

PATIENCE_SECONDS = 60


class Terminal:
    def __init__(self, command: list[str], folder: Path, columns: int = 80, rows: int = 24) -> None:
        self._master, self.device = os.openpty()
        self.screen = pyte.HistoryScreen(columns, rows, history=1000)
        self._stream = pyte.ByteStream(self.screen)
        self.resize(columns, rows)
        self.first_mode = termios.tcgetattr(self.device)
        self._process = subprocess.Popen(
            command, cwd=folder, stdin=self.device, stdout=self.device, stderr=self.device,
            env={**os.environ, "TERM": "xterm", "COLORTERM": "truecolor"},
            start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *exception: object) -> None:
        """Hangs up."""
        os.close(self._master)
        os.close(self.device)
        self._process.wait(PATIENCE_SECONDS)

    def resize(self, columns: int, rows: int) -> None:
        self.screen.resize(rows, columns)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def type(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def text(self) -> str:
        return "\n".join(line.rstrip() for line in self.screen.display)

    def _read(self, seconds: float) -> None:
        """Once there is output, takes all that follows at once."""
        while select.select([self._master], [], [], seconds)[0]:
            self._stream.feed(os.read(self._master, 65536))
            seconds = 0

    def watch(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._read(left)

    def wait_until(self, is_there: Callable[[], object]) -> None:
        end = time.monotonic() + PATIENCE_SECONDS
        while not is_there():
            if time.monotonic() > end:
                raise TimeoutError(f"the terminal still shows:\n{self.text()}")
            self._read(0.05)

    def wait_for(self, text: str) -> None:
        self.wait_until(lambda: text in self.text())

    def wait_for_end(self) -> int:
        self.wait_until(lambda: self._process.poll() is not None)
        self._read(0)
        return self._process.returncode
