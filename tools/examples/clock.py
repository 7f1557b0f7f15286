#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Shows the time on six 7-segment displays with common anodes, which takes three chips.

Each display has eight outputs in a row: the segments a to g, then the point. The tens of
the hours are on outputs 0 to 7. Each update is one write to "frame", so all digits change at once.
"""

import sys
import time
from pathlib import Path

DRIVER = Path("/sys/bus/spi/drivers/leds-stp16dp05")
LABEL = "stp16dp05"
DIGITS = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"]


def pairs_for(now: time.struct_time) -> list[str]:
    """Two hex digits for each output. The points part the hours, the minutes and the seconds."""
    pairs = []
    for place, digit in enumerate(time.strftime("%H%M%S", now)):
        lit = DIGITS[int(digit)] + ("." if place in (1, 3) else "")
        pairs += ["ff" if segment in lit else "00" for segment in "abcdefg."]
    return pairs


chains = [file.parent for file in DRIVER.glob("*/label") if file.read_text() == LABEL + "\n"]
if not chains:
    sys.exit(f"no chain has the label {LABEL}; run stp16dp05-check")
frame = chains[0] / "frame"

spare = len(frame.read_text()) // 2 - len(pairs_for(time.localtime()))
if spare < 0:
    sys.exit("the clock needs three chips")

try:
    while True:
        # Not localtime()'s own clock, which may be a tick behind. "--" leaves an output as it is.
        frame.write_text("".join(pairs_for(time.localtime(time.time()))) + "--" * spare)
        time.sleep(1 - time.time() % 1)
except KeyboardInterrupt:
    pass
