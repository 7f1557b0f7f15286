# SPDX-License-Identifier: GPL-2.0-only
"""Without a terminal: the program's streams, its status and its end are all that there is."""

import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

from simulator import SEED, TOP, output, run, start


def processes_in(session_folder):
    """UML, its programs and the router all work in the simulator's own folder."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            if os.readlink(link).startswith(session_folder):
                found.append(link)
        except OSError:
            pass
    return found


def folder_of(simulator):
    uml = subprocess.check_output(["pgrep", "-P", str(simulator), "-x", "linux"], text=True)
    return os.readlink(f"/proc/{uml.split()[0]}/cwd").removesuffix(" (deleted)")


def test_each_stream_passes_whole_and_apart(tmp_path):
    data = random.Random(SEED).randbytes(300_000) + b"\r\n\x03\x04\x11\x13\n"
    command = "tee copy; printf 'to \\r stderr' >/dev/stderr; [[ ! -t 0 && ! -t 1 && ! -t 2 ]]"
    assert run(tmp_path, f"RUN={command}", stdin=data) == (0, data, b"to \r stderr")
    assert (tmp_path / "copy").read_bytes() == data


def test_a_slow_reader_loses_nothing_and_unread_input_stops_nothing(tmp_path):
    with open("/dev/zero", "rb") as endless, \
            start(tmp_path, "RUN=sleep 1000 & seq 200000", stdin=endless) as process:
        assert process.stdout.readline() == b"1\n"
        time.sleep(0.5)
        assert process.stdout.read().split() == [b"%d" % n for n in range(2, 200001)]
    assert process.returncode == 0


def test_a_filter_that_outlives_the_program_has_its_say(tmp_path):
    assert output(tmp_path, "RUN=exec > >(sleep 0.2; cat); echo last") == "last\n"


@pytest.mark.parametrize("command, status", [("exit 3", 3), ("kill -SEGV $$", 139)])
def test_it_fails_as_the_program_does(tmp_path, command, status):
    done = run(tmp_path, f"RUN={command}")
    assert done[:2] == (2, b"")
    assert done[2].endswith(b"sim] Error %d\n" % status)


def test_the_command_and_the_environment_arrive_as_written(tmp_path):
    command = """x='a  $(b)'; echo "$x" "$MINE" ${CHIPS-no} ${BUILD-no} ${MAKEFLAGS-no} # ;"""
    environment = {"PATH": os.environ["PATH"], "HOME": os.environ["HOME"], "MINE": "é\n'",
                   "STP16_CACHE": os.environ["CACHE"], "KERNEL": os.environ["KERNEL"]}
    assert output(tmp_path, "CHIPS=2", f"RUN={command}", env=environment) == \
        "a  $(b) é\n' no no no\n"


def test_each_way_to_call_make_has_its_folder(tmp_path):
    (tmp_path / "a clone").symlink_to(TOP)
    for line, said in [("make -sC 'a clone' sim RUN=pwd", f"{tmp_path}\n"),
                       ("PWD=/usr make -f 'a clone/Makefile' sim RUN=pwd", f"{tmp_path}\n"),
                       ("env -u PWD make -sC 'a clone' sim RUN=pwd", "error: without PWD")]:
        assert subprocess.getoutput(f"cd '{tmp_path}' && {line}").startswith(said.strip())


def test_a_script_on_its_input_fails_like_a_program(tmp_path):
    status, out, errors = run(tmp_path, stdin=b"echo one\nexit 4\n")
    assert (status, out) == (2, b"one\n") and errors.endswith(b"Error 4\n")


@pytest.mark.parametrize("number, command, last_words", [
    (signal.SIGINT, "trap 'echo tidied; exit' INT", b"tidied\n"),
    (signal.SIGTERM, "trap '' TERM", b""),
    (signal.SIGKILL, ":", b""),
])
def test_a_signal_ends_it_and_leaves_no_process(tmp_path, number, command, last_words):
    with start(tmp_path, "NET=host", f"RUN={command}; echo up; while :; do :; done") as process:
        assert process.stdout.readline() == b"up\n"
        simulator = int(subprocess.check_output(["pgrep", "-P", str(process.pid)]))
        folder = folder_of(simulator)
        assert processes_in(folder)

        os.kill(simulator, number)
        assert process.stdout.read() == last_words
    assert process.returncode != 0

    for _ in range(300):
        if not processes_in(folder):
            break
        time.sleep(0.1)
    assert (processes_in(folder), Path(folder).exists()) == ([], False)
