# SPDX-License-Identifier: GPL-2.0-only
"""Each example runs as it is, from a copy in a user's folder."""

import itertools
import json
import shutil
import statistics
import subprocess
import time
from pathlib import Path

import pytest

from simulator import EXAMPLES, LED, NO_SCANS, Prompt, output, start

RECORD = f"python3 '{Path(__file__).parent}/record.py'"

# The usual codes, with segment a in bit 0
DIGITS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "mine")


@pytest.mark.parametrize("program", ["python3 fade.py", "./fade"])
def test_the_fade_is_even_to_the_eye(folder, program):
    subprocess.run("gcc -Wall -Werror -o fade fade.c -lm".split(), cwd=folder, check=True)
    rows = json.loads(output(folder, f"RUN={NO_SCANS}; {RECORD} {program} 1"))
    assert {level for _, _, levels in rows for level in levels[1:]} == {0}

    # CIE lightness, from 0 to 100. Linear levels would be up to 30 above a straight line.
    seen = [(at, 116 * (levels[0] / 255) ** (1 / 3) - 16)
            for at, _, levels in rows if levels[0] > 2]
    top_at = statistics.mean([seen[0][0], seen[-1][0]])
    errors = [abs(lightness - (100 - 50 * abs(at - top_at))) for at, lightness in seen]
    assert max(lightness for _, lightness in seen) > 95
    assert statistics.median(errors) < 5
    assert rows[-1][2][0] <= 2


def reading(levels):
    codes = [sum(1 << bit for bit in range(8) if levels[8 * place + bit]) for place in range(6)]
    return "".join(str(DIGITS.index(code & 0x7f)) + "." * (code >> 7) for code in codes)


def test_the_clock_shows_each_second_in_one_frame(folder):
    # Without --foreground it would get the signal twice.
    clock = "timeout --foreground --preserve-status -s INT 4 ./clock.py"
    rows = json.loads(output(folder, "CHIPS=4",
                             f"RUN={NO_SCANS}; echo 255 >{LED}-63/brightness; {RECORD} {clock}"))
    # Those in which no frame came
    still = [(at, frames, levels) for (_, before, _), (at, frames, levels) in zip(rows, rows[1:])
             if frames == before and levels[15]]
    assert all(set(levels) == {0, 255} and levels[63] for _, _, levels in still)

    updates = [next(group) for _, group in itertools.groupby(still, lambda row: row[1])]
    assert len(updates) >= 3
    assert [frames - updates[0][1] for _, frames, _ in updates] == list(range(len(updates)))
    assert len({reading(levels) for _, _, levels in updates}) == len(updates)
    for at, _, levels in updates:
        assert reading(levels) in [time.strftime("%H.%M.%S", time.localtime(at - late))
                                   for late in (0, 0.5)]


def test_the_alarm_panel(folder):
    with start(folder, "NAMES=alarms.csv", text=True) as make:
        sh = Prompt(make)
        make.stdin.write("mkfifo /tmp/in /tmp/out; ./alarms.py </tmp/in &>/tmp/out & "
                         "exec 8>/tmp/in 9</tmp/out\n")

        def answer():
            return sh("read -r -t 60 -u 9 line; echo $line")

        def tell(line):
            """Its complaint about the next line shows that it has done this one."""
            sh(f"echo {line} >&8; echo >&8")
            assert answer().startswith("say test, or alarm")

        assert answer() == "lamps ok"
        sh(NO_SCANS)
        tell("alarm Pump")
        time.sleep(0.1)
        tell("alarm Tank low")
        rows = json.loads(sh(f"{RECORD} sleep 1.5"))
        assert all(levels[4] == levels[6] and not levels[5] for _, _, levels in rows)
        assert {0, 255} <= {levels[4] for _, _, levels in rows}

        tell("ack Pump")
        tell("clear Tank low")
        assert sh("sim light Running 1 Pump Boiler 6 --seconds 0.6") == "255 0 255 0 0"

        sh("sim break Boiler Door --scan")
        assert answer() == "lamps broken: Boiler, Door"
        tell("test")
        assert sh.light("0-7") == [255, 255, 255, 255, 255, 0, 255, 0]
        sh("sim mend --scan")
        assert answer() == "lamps ok"
