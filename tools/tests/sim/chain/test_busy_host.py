# SPDX-License-Identifier: GPL-2.0-only
"""A host that keeps stopping the simulator changes no verdict, and leaves the light's mean true."""

import os
import random
import signal
import subprocess
import threading
import time
from contextlib import contextmanager

import pytest

from simulator import CHAIN, NO_SCANS, SEED, Prompt, start

ROUNDS = int(os.environ.get("ROUNDS", 1))


def uml_of(make):
    """Its process, once there is one"""
    while make.poll() is None:
        parent = subprocess.run(["pgrep", "-P", str(make.pid)], capture_output=True).stdout
        found = subprocess.run(["pgrep", "-P", parent.strip() or b"0", "-x", "linux"],
                               capture_output=True).stdout
        if found:
            return int(found)


@contextmanager
def stalls(uml, shortest, longest):
    """For half of the time, as on a busy CPU. The lengths are in seconds."""
    done, draw = threading.Event(), random.Random(SEED)

    def keep_stopping():
        while not done.wait(draw.uniform(shortest, longest)):
            os.kill(uml, signal.SIGSTOP)
            time.sleep(draw.uniform(shortest, longest))
            os.kill(uml, signal.SIGCONT)

    thread = threading.Thread(target=keep_stopping)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize("chips, scans", [(2, 50), (64, 2)])
def test_scans_among_stalls(tmp_path, chips, scans):
    """They begin with the boot, in which the kernel would time its delays."""
    scans *= ROUNDS
    with start(tmp_path, f"CHIPS={chips}", text=True) as make, stalls(uml_of(make), 0.001, 0.02):
        sh = Prompt(make)
        loop = (f"for n in $(seq {scans}); do echo 1 >{CHAIN}/scan || :; "
                f"echo $(<{CHAIN}/diagnostics); done | uniq -c")
        assert sh(loop).split() == [str(scans), "ok"]

        sh(f"sim break 19; echo {'0020a0ff' * 4 * chips} >{CHAIN}/frame")
        assert sh(loop).split() == [str(scans), "fault", "19"]
        assert sh("sudo cat /sys/kernel/debug/sim-stp16dp05/violations") == ""


@pytest.mark.parametrize("chips", [1, 64])
def test_the_light_leaves_stalls_out(tmp_path, chips):
    """Some of them come in the middle of the driver's turn, and must not count as its CPU time."""
    with start(tmp_path, f"CHIPS={chips}", text=True) as make:
        sh, uml = Prompt(make), uml_of(make)
        sh(f"{NO_SCANS}; echo {'0040a0ff' * 4 * chips} >{CHAIN}/frame")
        with stalls(uml, 0.05, 0.1):
            levels = [int(word) for word in sh("sim light 0-3 --seconds 3").split()]
    assert levels == [0, pytest.approx(64, abs=10), pytest.approx(160, abs=10), 255]
