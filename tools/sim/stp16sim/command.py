# SPDX-License-Identifier: GPL-2.0-only
"""The command "sim" in the simulated system: breaks, mends and measures."""

from __future__ import annotations

import argparse
import difflib
import errno
import json
import re
import signal
import sys
import time
from typing import NamedTuple

from stp16dp05 import sysfs
from stp16dp05.characters import visible
from stp16dp05.sysfs import Lamp

from . import START, Failure, board
from .board import WIRES, Chain, Look
from .picture import Picture, short_name, without_colors

# For writes that are on their way to the chips
SETTLE_SECONDS = 0.05

# As the Pi's header calls them
OTHER_WIRE_NAMES = {"SCLK": "CLK", "MOSI": "SDI", "MISO": "SDO"}

WHAT = "An LED is its name, its output's number, or a list of those such as 3,7-8."


class Parts(NamedTuple):
    outputs: list[int]
    wires: list[str]


def _lamps(chain: Chain) -> list[Lamp]:
    if not (board.DEVICE / "leds").exists():
        return []
    return sysfs.lamps_on(board.DEVICE, set(range(chain.outputs)))


def _numbered(word: str, chain: Chain) -> list[int]:
    outputs: list[int] = []
    for item in word.split(","):
        first, last = int(item.partition("-")[0]), int(item.rpartition("-")[2])
        if first > last:
            raise Failure(f"{item} runs backwards")
        if last >= chain.outputs:
            raise Failure(f"there is no output {last}; this chain has 0 to {chain.outputs - 1}")
        outputs += range(first, last + 1)
    return outputs


def _named(word: str, chain: Chain) -> list[int]:
    """A multicolor LED's come in the order of its multi_index."""
    names = {lamp.name for lamp in _lamps(chain)}
    wanted = word.replace("/", "!")
    found = [name for name in sorted(names) if wanted in (name, short_name(name))]
    if len(found) > 1:
        raise Failure(f"\"{word}\" is {' and '.join(found)}; give the whole name")
    if found:
        return [int(n) for n in sysfs.read(board.DEVICE / "leds" / found[0] / "outputs").split()]

    by_lower = {short_name(name).lower(): short_name(name) for name in names}
    like = difflib.get_close_matches(wanted.lower(), by_lower, n=1)
    hint = f"Did you mean \"{by_lower[like[0]]}\"?" if like else WHAT
    raise Failure(f"\"{word}\" is no LED, and none of the wires {', '.join(WIRES)}. {hint}")


def _parts(words: list[str], chain: Chain) -> Parts:
    parts = Parts([], [])
    for word in words:
        wire = OTHER_WIRE_NAMES.get(word.upper(), word.upper())
        if wire in WIRES:
            parts.wires.append(wire)
        elif re.fullmatch(r"([0-9]{1,9}(-[0-9]{1,9})?,)+", word + ","):
            parts.outputs.extend(_numbered(word, chain))
        else:
            parts.outputs.extend(_named(word, chain))
    return parts


def _break(parts: Parts) -> None:
    wires = {*parts.wires, board.look().cut_wire} - {""}
    if len(wires) > 1:
        raise Failure(f"only one wire can be cut at a time, and not {' and '.join(sorted(wires))}")

    for output in parts.outputs:
        board.set_broken(output, True)
    for wire in parts.wires:
        board.set_cut_wire(wire)


def _mend(parts: Parts) -> None:
    for output in parts.outputs:
        board.set_broken(output, False)
    if board.look().cut_wire in parts.wires:
        board.set_cut_wire("")


def _scan() -> None:
    try:
        (board.DEVICE / "scan").write_text("1")
    except OSError as error:
        # That is the verdict "error", as for a cut wire.
        if error.errno != errno.EIO:
            raise Failure(f"the chain cannot be scanned: {error.strerror}")


def _measure(seconds: float) -> tuple[list[int], Look]:
    time.sleep(SETTLE_SECONDS)
    first = board.look()
    time.sleep(seconds)
    # On a busy host the board may have seen little of that time.
    while (last := board.look()).seen_ns - first.seen_ns < seconds * 1e9 / 2:
        time.sleep(seconds / 4)
    return [round(level) for level in last.levels_since(first)], last


def _light(words: list[str], seconds: float, chain: Chain) -> None:
    parts = _parts(words, chain)
    if parts.wires:
        raise Failure(f"{parts.wires[0]} is a wire, which gives no light")
    levels = _measure(seconds)[0]
    print(*(levels[output] for output in parts.outputs or range(chain.outputs)))


def _show(seconds: float, chain: Chain) -> None:
    lines = Picture(chain, _lamps(chain)).lines_with_figures(*_measure(seconds))
    print(*(lines if sys.stdout.isatty() else map(without_colors, lines)), sep="\n")


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or not 0.01 <= float(text) <= 3600:
        raise argparse.ArgumentTypeError(f"\"{text}\" is no number from 0.01 to 3600")
    return float(text)


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sim", description="Breaks, mends and measures the simulated LEDs.",
        epilog=f"{WHAT} The wires are {', '.join(WIRES)}.")
    verbs = parser.add_subparsers(required=True, dest="verb", metavar="COMMAND")

    for verb, count, text in [("break", "+", "open these LEDs, or cut a wire"),
                              ("mend", "*", "mend these, or else everything")]:
        change = verbs.add_parser(verb, help=text, description=text, epilog=parser.epilog)
        change.add_argument("words", nargs=count, metavar="LED|WIRE")
        change.add_argument("--scan", action="store_true",
                            help="have the driver notice now, and not at its next scan")

    light = verbs.add_parser("light", help="print the light of these LEDs or of all, from 0 to 255")
    light.add_argument("words", nargs="*", metavar="LED")
    show = verbs.add_parser("show", help="draw the LEDs once, with their light in figures")
    for measure in light, show:
        measure.add_argument("--seconds", type=_seconds, default=0.5,
                             help="the time to take the mean over (default 0.5)")
    return parser


def _run(options: argparse.Namespace, chain: Chain) -> None:
    if options.verb == "light":
        return _light(options.words, options.seconds, chain)
    if options.verb == "show":
        return _show(options.seconds, chain)

    if options.verb == "break":
        _break(_parts(options.words, chain))
    elif options.words:
        _mend(_parts(options.words, chain))
    else:
        _mend(Parts(sorted(board.look().broken), list(WIRES)))
    if options.scan:
        _scan()


def main() -> int:
    # End as the shell's commands do, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    options = _make_parser().parse_args()
    try:
        _run(options, Chain(*json.loads((START / "chain.json").read_text())))
    except Failure as failure:
        print(visible(f"sim: {failure}"), file=sys.stderr)
        return 1
    return 0
