# SPDX-License-Identifier: GPL-2.0-only
"""The simulator: Python 3.9 or later. Documentation/leds/stp16dp05/testing.rst has a map."""

from pathlib import Path

HERE = Path(__file__).parents[1]

# In the simulated system: the files that machine.py has written for this run
START = Path("/run/sim/start")


class Failure(Exception):
    """Ends the simulator, or its command. Each argument is a line of the message."""
