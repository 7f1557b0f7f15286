# SPDX-License-Identifier: GPL-2.0-only
"""The messages between this machine and the agent, over one of the simulated system's consoles."""

from __future__ import annotations

import enum
import os
import struct
from typing import NamedTuple

from stp16dp05.sysfs import Lamp

HEAD = struct.Struct("=BI")

# The console stalls once 4 KiB are unread, so the next input waits until the last is taken.
INPUT_BYTES = 2048
READ_BYTES = 65536


class Kind(enum.IntEnum):
    # From the agent
    PROBE = enum.auto()  # JSON. It comes first.
    LOOK = enum.auto()  # The board's file "eye"
    STDOUT = enum.auto()
    STDERR = enum.auto()
    TAKEN = enum.auto()
    EXIT = enum.auto()  # One byte: the status

    # To it
    SIZE = enum.auto()  # struct winsize. The first one starts the program.
    STDIN = enum.auto()  # Empty at its end
    SIGNAL = enum.auto()  # One byte: its number


class Job(NamedTuple):
    """What the agent is to run"""

    argv: list[str]
    folder: str
    environment: dict[str, str]
    uid: int
    gid: int
    groups: list[int]
    umask: int
    terminals: list[int]  # Those of the descriptors 0, 1 and 2 that are one
    has_picture: bool


class Probe(NamedTuple):
    """What the driver has made of the chain"""

    is_bound: bool
    log: list[str]  # But for its verdict
    lamps: list[Lamp]  # If the job has a picture


class Link:
    def __init__(self, reader: int, writer: int) -> None:
        self.reader = reader
        self._writer = writer
        self._unread = b""

    def send(self, kind: Kind, body: bytes = b"") -> None:
        write_all(self._writer, HEAD.pack(kind, len(body)) + body)

    def receive(self) -> list[tuple[Kind, bytes]]:
        """Reads once, and returns the messages that are whole by then."""
        data = os.read(self.reader, READ_BYTES)
        if not data:
            raise EOFError
        self._unread += data

        messages = []
        while len(self._unread) >= HEAD.size:
            kind, length = HEAD.unpack_from(self._unread)
            end = HEAD.size + length
            if len(self._unread) < end:
                break
            messages.append((Kind(kind), self._unread[HEAD.size:end]))
            self._unread = self._unread[end:]
        return messages


def write_all(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data):]
