# SPDX-License-Identifier: GPL-2.0-only
"""The simulator on this machine: from its settings to the exit status of the program."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from stp16dp05.characters import visible

from . import Failure, machine
from .link import Job, write_all
from .session import Session
from .settings import Settings, read_settings
from .signals import Interrupted, on_ending_signals, raise_interrupted
from .terminal import terminals
from .tree import make_tree

# Where guest/init puts this clone's tools
TOOLS = "/run/sim/tools"


def _argv(settings: Settings) -> list[str]:
    if settings.is_prompt:
        return ["/bin/bash", "--rcfile", f"{TOOLS}/sim/guest/prompt.sh", "-i"]
    return ["/bin/bash", "-c", settings.command] if settings.command else ["/bin/bash"]


def _make_job(settings: Settings) -> Job:
    path = settings.environment.get("PATH", os.defpath)
    environment = {**settings.environment, "PWD": str(settings.folder), "TMPDIR": "/tmp",
                   "PATH": f"{TOOLS}/sim/guest/bin:{TOOLS}/install:{path}"}
    umask = os.umask(0)
    os.umask(umask)
    return Job(_argv(settings), str(settings.folder), environment,
               os.getuid(), os.getgid(), [*os.getgroups(), machine.gpio_group()], umask,
               terminals(), has_picture=os.isatty(1) and os.environ.get("TERM") != "dumb")


def _say(*lines: str) -> None:
    # The terminal may have hung up.
    with suppress(OSError):
        write_all(2, "".join(f"{visible(line)}\n" for line in lines).encode())


def _run(work: Path) -> int:
    settings = read_settings()
    tree = make_tree(settings, work)
    job = _make_job(settings)
    with machine.boot(work, settings, tree, job) as (link, probe):
        notes = [*tree.notes, *(f"note: {line}" for line in probe.log)]
        return Session(link, job, tree.chain, settings.is_prompt).run(probe.lamps, notes)


def main() -> int:
    on_ending_signals(raise_interrupted)
    try:
        # Not in $TMPDIR, whose path may be too long for a socket
        with tempfile.TemporaryDirectory(prefix="stp16sim-", dir="/tmp") as work:
            return _run(Path(work))
    except Failure as failure:
        first, *others = failure.args
        _say(f"error: {first}", *others)
        return 1
    except subprocess.CalledProcessError:
        # It has said why.
        return 1
    except Interrupted as interrupted:
        return 128 + interrupted.number
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except OSError as error:
        _say(f"error: {error}")
        return 1
