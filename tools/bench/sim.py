# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the simulator, and prints the figures of its timing as one row."""

import statistics
import subprocess
import sys
import time
from typing import Callable

sys.path.append("/run/sim/tools/sim")
sys.dont_write_bytecode = True

from stp16sim import board  # noqa: E402

# As in the table of mixed levels
LEVELS = [255 - output * 101 % 255 for output in range(32)]


def milliseconds(action: Callable[[], object], times: int) -> list[float]:
    taken = []
    for _ in range(times):
        began = time.monotonic()
        action()
        taken.append((time.monotonic() - began) * 1000)
    return taken


def worst_error(first: board.Look, last: board.Look) -> float:
    return max(abs(light - level) for light, level in zip(last.levels_since(first), LEVELS))


def write_frame(levels: list[int]) -> None:
    frame = board.DEVICE / "frame"
    frame.write_text(bytes(levels).hex().ljust(len(frame.read_text()) - 1, "0"))


def main() -> None:
    python = milliseconds(lambda: subprocess.run([sys.executable, "-c", ""], check=True), 9)
    write_frame(LEVELS)
    time.sleep(0.5)
    late = [taken - 10 for taken in milliseconds(lambda: time.sleep(0.01), 500)]

    looks = []
    for _ in range(101):
        looks.append(board.look())
        time.sleep(0.05)
    latches = (looks[-1].latches - looks[0].latches) * 1e9 / (looks[-1].seen_ns - looks[0].seen_ns)

    print(f"{statistics.median(python):.0f}",
          f"{statistics.median(late):.2f} / {max(late):.2f}",
          f"{latches:.0f}",
          f"{max(map(worst_error, looks, looks[1:])):.1f}",
          f"{max(map(worst_error, looks, looks[10:])):.1f}", sep="|")


main()
