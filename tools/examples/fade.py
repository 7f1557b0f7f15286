#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""fade.py [TIMES]: fades the first LED up and down, evenly to the eye.

The driver's levels are linear in light, but the eye is not: level 56 of 255 looks half as bright
as full. So count in what the eye sees, and raise that to the power of GAMMA.
"""

import itertools
import sys
import time
from pathlib import Path

LED = Path("/sys/class/leds/stp16dp05::indicator-0")
GAMMA = 2.2
STEPS = 100  # Each way
STEP_SECONDS = 0.02

full = int((LED / "max_brightness").read_text())
times = range(int(sys.argv[1])) if sys.argv[1:] else itertools.count()
due = time.monotonic()
try:
    for _ in times:
        for step in [*range(STEPS), *range(STEPS, 0, -1)]:
            (LED / "brightness").write_text(str(round(full * (step / STEPS) ** GAMMA)))
            # By the clock, so that the time of the writes does not add up
            due += STEP_SECONDS
            time.sleep(max(due - time.monotonic(), 0))
except KeyboardInterrupt:
    pass
(LED / "brightness").write_text("0")
