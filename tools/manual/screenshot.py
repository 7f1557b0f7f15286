#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""screenshot.py > SVG: types at the simulator's prompt, and draws the terminal, for the README."""

import html
import itertools
import re
import sys
import tempfile
from pathlib import Path
from typing import Iterator

TOP = Path(__file__).resolve().parents[2]
sys.path.append(str(TOP / "tools/rigs"))
sys.dont_write_bytecode = True

from terminal import Terminal  # noqa: E402

MAKE = ["make", "-f", f"{TOP}/Makefile", "sim", "CHIPS=4",
        f"NAMES={TOP}/tools/examples/alarms.csv"]
# Each with what the terminal shows once it is done
SCENE = [
    ("clear; cd /sys/class/leds", "sim:leds$"),
    ("echo 255 | tee *:Boiler/brightness *:Door/brightness", "\n255\nsim:leds$"),
    ("for n in {16..63}; do echo $((42 * (n % 7))) >*-$n/brightness; done", "done\nsim:leds$"),
    ("sim break Pump --scan; stp16dp05 status | head -n 3", "red:Pump\nsim:leds$"),
]

COLUMNS, ROWS = 80, 16
WIDTH, HEIGHT, MARGIN, BASELINE = 9, 20, 10, 15
EIGHTHS = "▁▂▃▄▅▆▇█"


def paint(color: str) -> str:
    return "#ddd" if color == "default" else f"#{color}"


def box(column: int, row: int, columns: int, color: str, height: float) -> str:
    return (f'<rect x="{column * WIDTH}" y="{(row + 1) * HEIGHT - height}" '
            f'width="{columns * WIDTH}" height="{height}" fill="{paint(color)}"/>')


def words(column: int, row: int, text: str, color: str) -> Iterator[str]:
    """Each has its place and its length, whatever the reader's font."""
    for word in re.finditer("[^ ]+", text):
        yield (f'<text x="{(column + word.start()) * WIDTH}" y="{row * HEIGHT + BASELINE}" '
               f'textLength="{len(word[0]) * WIDTH}" fill="{paint(color)}">'
               f'{html.escape(word[0])}</text>')


def shapes(terminal: Terminal, row: int) -> Iterator[str]:
    cells = [terminal.screen.buffer[row][column] for column in range(COLUMNS)]
    column = 0
    for (color, bar), run in itertools.groupby(
            cells, lambda cell: (cell.fg, EIGHTHS.find(cell.data) + 1)):
        text = "".join(cell.data for cell in run)
        if bar:
            yield box(column, row, len(text), color, HEIGHT * bar / len(EIGHTHS))
        else:
            yield from words(column, row, text, color)
        column += len(text)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, \
            Terminal(MAKE, Path(folder), COLUMNS, ROWS) as terminal:
        terminal.wait_for("\nsim:")
        for command, result in SCENE:
            terminal.type(command + "\r")
            terminal.wait_for(result)
        terminal.watch(1)

    width, height = COLUMNS * WIDTH + 2 * MARGIN, ROWS * HEIGHT + 2 * MARGIN
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
          'font-family="monospace" font-size="15">')
    print(f'<rect width="{width}" height="{height}" rx="6"/>')
    print(f'<g transform="translate({MARGIN} {MARGIN})">')
    for row in range(ROWS):
        print(*shapes(terminal, row), sep="\n")
    print("</g>\n</svg>")


if __name__ == "__main__":
    main()
