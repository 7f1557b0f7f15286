#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""waveform.py < VCD > SVG: draws the first pass of a scan from the board's trace."""

import sys
from typing import Iterable, NamedTuple

SIGNALS = ("CLK", "SDI", "LE", "OE", "SDO")
PHASES = (("enter", 5), ("pattern", 16), ("window", 3), ("result, then marker", 24), ("resume", 5))
LEFT, TOP, ROW, SWING = 44, 46, 34, 20
# Not to scale, so that keys and pauses both show. SDO's lag needs no room.
LAG_NS, PAUSE_NS = 25, 2000
LAG_STEP, EDGE_STEP, PAUSE_STEP = 1, 4, 16


class Sample(NamedTuple):
    ns: int
    levels: dict[str, bool]


def read_vcd(lines: Iterable[str]) -> list[Sample]:
    names: dict[str, str] = {}
    samples: list[Sample] = []
    for line in map(str.strip, lines):
        if line.startswith("$var"):
            code, name = line.split()[3:5]
            names[code] = name
        elif line.startswith("#"):
            samples.append(Sample(int(line[1:]), dict(samples[-1].levels) if samples else {}))
        elif line[1:] in names:
            samples[-1].levels[names[line[1:]]] = line[0] == "1"
    return samples


def rising_clocks(samples: list[Sample]) -> list[int]:
    return [i for i in range(1, len(samples))
            if samples[i].levels["CLK"] and not samples[i - 1].levels["CLK"]]


def place(samples: list[Sample]) -> list[int]:
    xs = [LEFT]
    for before, after in zip(samples, samples[1:]):
        gap = after.ns - before.ns
        step = LAG_STEP if gap < LAG_NS else EDGE_STEP if gap < PAUSE_NS else PAUSE_STEP
        xs.append(xs[-1] + step)
    return xs


def draw(samples: list[Sample]) -> Iterable[str]:
    clocks = rising_clocks(samples)
    samples = samples[:clocks[sum(count for _, count in PHASES) - 1] + 2]
    xs = place(samples)
    width, height = xs[-1] + 40, TOP + ROW * len(SIGNALS)

    yield (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
           'font-family="sans-serif" font-size="12">')
    yield f'<rect width="{width}" height="{height}" fill="white"/>'

    first = 0
    for name, count in PHASES:
        x = xs[clocks[first]] - 3
        micros = (samples[clocks[first]].ns - samples[clocks[0]].ns) / 1000
        yield f'<path d="M{x} 4V{height}" stroke="#bbb"/>'
        yield f'<text x="{x + 3}" y="16">{name}</text>'
        yield f'<text x="{x + 3}" y="32" fill="#666">{micros:.0f} &#181;s</text>'
        first += count

    for row, signal in enumerate(SIGNALS):
        low = TOP + ROW * row + SWING
        ys = [low - SWING * sample.levels[signal] for sample in samples]
        edges = "".join(f"H{x}V{y}" for x, y, before in zip(xs[1:], ys[1:], ys) if y != before)
        yield f'<text x="4" y="{low - 5}">{signal}</text>'
        yield f'<path d="M{LEFT} {ys[0]}{edges}H{width - 4}" fill="none" stroke="#036"/>'
    yield "</svg>"


if __name__ == "__main__":
    print("\n".join(draw(read_vcd(sys.stdin))))
