# SPDX-License-Identifier: GPL-2.0-only
"""The boot partition, as boot.sh finds it for the installer and the check."""

from __future__ import annotations

import os
import subprocess

from . import SHELL_PARTS


def _ask(command: str, *arguments: str) -> str:
    script = f'. "$0"; find_boot ""; {command}'
    done = subprocess.run(["sh", "-c", script, SHELL_PARTS / "boot.sh", *arguments],
                          stdout=subprocess.PIPE)
    return os.fsdecode(done.stdout).rstrip("\n")


def folder() -> str:
    """That of config.txt, or nothing if this is no Raspberry Pi."""
    return _ask('echo "$BOOT"')


def overlay_prefix() -> str:
    """What the firmware puts before an overlay's name."""
    return _ask("overlay_path")


def overlay_homes() -> list[str]:
    """The same for each place that must have a copy."""
    return _ask("overlay_homes").splitlines()


def why_unwritable(size: int) -> str:
    """The cause and the cure, or nothing if each of those places takes that many bytes."""
    return _ask('why_unwritable "$1"', str(size))
