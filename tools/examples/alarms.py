#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""An alarm panel on the lamps of alarms.csv, which says so when a lamp breaks.

It takes a line at a time, and ends with its input:

    alarm NAME   that lamp flashes, in step with the others
    ack NAME     it stays lit
    clear NAME   it goes dark
    test         every lamp is lit, for ten seconds
"""

import select
import sys
from pathlib import Path

LABEL = "stp16dp05"
# The kernel's name for a lamp is LABEL:COLOR:NAME.
LAMPS = {led.name.split(":", 2)[2]: led for led in Path("/sys/class/leds").glob(f"{LABEL}:*:*")}
if "Running" not in LAMPS:
    sys.exit("the lamps need the names of alarms.csv")
CHAIN = LAMPS["Running"] / "device"


def obey(line: str) -> None:
    verb, _, name = line.partition(" ")
    if line == "test":
        (CHAIN / "lamp_test").write_text("all")
    elif verb in ("alarm", "ack", "clear") and name in LAMPS:
        (LAMPS[name] / "trigger").write_text(f"{LABEL}-flash" if verb == "alarm" else "none")
        (LAMPS[name] / "brightness").write_text("0" if verb == "clear" else "255")
    else:
        print("say test, or alarm, ack or clear and a lamp's name", file=sys.stderr)


def report(verdict: str) -> None:
    if verdict.startswith("fault"):
        broken = [name for name, led in sorted(LAMPS.items())
                  if (led / "fault").read_text() == "open-or-short\n"]
        verdict = "broken: " + ", ".join(broken)
    print("lamps", verdict, flush=True)


# Without buffers, in which a line could wait unseen by poll()
commands = open(0, "rb", buffering=0)
diagnostics = open(CHAIN / "diagnostics", "rb", buffering=0)

# A file in sysfs is always readable. It signals a change since the last read with POLLPRI.
events = select.poll()
events.register(commands, select.POLLIN)
events.register(diagnostics, select.POLLPRI)
report(diagnostics.read().decode().strip())

try:
    while True:
        for descriptor, _ in events.poll():
            if descriptor == diagnostics.fileno():
                diagnostics.seek(0)
                report(diagnostics.read().decode().strip())
            elif line := commands.readline():
                obey(line.decode(errors="replace").strip())
            else:
                sys.exit()
except KeyboardInterrupt:
    pass
