# SPDX-License-Identifier: GPL-2.0-only
"""record.py COMMAND...: in the simulator, runs that and prints the light meanwhile, as JSON.

Each row has the time, the frames so far, and each output's light since the row before.
"""

import json
import subprocess
import sys
import time

sys.path.append("/run/sim/tools/sim")
sys.dont_write_bytecode = True

from stp16sim import board  # noqa: E402

rows, last = [], board.look()
with subprocess.Popen(sys.argv[1:], stdout=sys.stderr) as program:
    while program.poll() is None:
        time.sleep(0.02)
        look = board.look()
        if look.seen_ns - last.seen_ns > 10_000_000:
            rows.append([time.time(), look.latches, [round(n) for n in look.levels_since(last)]])
            last = look
json.dump(rows, sys.stdout)
sys.exit(program.returncode)
