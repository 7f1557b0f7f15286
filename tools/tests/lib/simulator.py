# SPDX-License-Identifier: GPL-2.0-only
"""For pytest: "make sim" as a user calls it, from a folder outside the clone."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
EXAMPLES = TOP / "tools/examples"
CHAIN = "/sys/bus/spi/devices/spi0.0"
LED = "/sys/class/leds/stp16dp05::indicator"
# A scan takes a level or so from a short reading of the light.
NO_SCANS = f"echo 0 >{CHAIN}/scan_interval_ms"
SEED = int(os.environ.get("SEED", 1))

sys.path += [str(TOP / "tools" / folder) for folder in ("install/python", "rigs", "sim")]
# The one that the project installs, and not a wrapper that takes a second to start
os.environ["PATH"] = "/usr/bin:" + os.environ["PATH"]


def make(*arguments):
    return ["make", "-f", str(TOP / "Makefile"), "sim", *arguments]


def start(folder, *arguments, before=(), **options):
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
               **options}
    return subprocess.Popen([*before, *make(*arguments)], cwd=folder, **options)


def run(folder, *arguments, stdin=b"", **options):
    """Returns the status, and both outputs."""
    with start(folder, *arguments, **options) as process:
        out, errors = process.communicate(stdin, timeout=600)
    return process.returncode, out, errors


def output(folder, *arguments, **options):
    status, out, errors = run(folder, *arguments, **options)
    assert (status, errors) == (0, b""), errors.decode()
    return out.decode()


def refusal(folder, *arguments):
    """The program must not have run. Make's own last line is left out."""
    status, out, errors = run(folder, "RUN=echo it ran", *arguments)
    assert (status, out) == (2, b"")
    return errors.decode().rpartition("\nmake: ***")[0]


class Prompt:
    def __init__(self, process):
        self._process = process

    def attempt(self, command):
        """Returns its status, and both its outputs as one."""
        self._process.stdin.write(f"({command}\n) </dev/null 2>&1; echo \"@@$?\"\n")
        self._process.stdin.flush()
        text = ""
        while "@@" not in text:
            line = self._process.stdout.readline()
            assert line, self._process.stderr.read()
            text += line
        text, _, status = text.partition("@@")
        return int(status), text.strip()

    def __call__(self, command):
        status, text = self.attempt(f"set -e; {command}")
        assert status == 0, text
        return text

    def light(self, *leds):
        return [int(level) for level in self(f"sim light --seconds 0.2 {' '.join(leds)}").split()]


@contextmanager
def prompt(folder, *arguments, **options):
    """One start for many tests"""
    with start(folder, *arguments, text=True, **options) as process:
        yield Prompt(process)
