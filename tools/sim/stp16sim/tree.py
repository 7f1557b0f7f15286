# SPDX-License-Identifier: GPL-2.0-only
"""Makes the board's device tree, as a Raspberry Pi's firmware would from the user's overlays."""

from __future__ import annotations

import dataclasses
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import libfdt  # type: ignore

from stp16dp05 import names
from stp16dp05.names.errors import Refusal
from stp16dp05.names.leds import COLOR_IDS
from stp16dp05.names.source import overlay_source
from stp16dp05.names.target import Target
from stp16dp05.overlays import CHAIN_SYMBOL
from stp16dp05.parts import MAX_CHIPS

from . import HERE, Failure
from .board import Chain
from .settings import Settings

BOARD_SYMBOL = "stp16dp05_board"
PI_SYMBOLS = (CHAIN_SYMBOL, "spi0")
LENGTHS = ("st,chain-length", "#daisy-chained-devices")


@dataclass(frozen=True)
class Tree:
    blob: bytes
    chain: Chain
    notes: list[str]


def _run(failure: str, *command: str | Path) -> None:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode:
        raise Failure(failure, *filter(None, os.fsdecode(done.stderr).expandtabs().splitlines()))


def _property(fdt: libfdt.Fdt, node: int, name: str) -> bytes:
    value = fdt.getprop(node, name, libfdt.QUIET_NOTFOUND)
    return b"" if isinstance(value, int) else bytes(value)


def _text(fdt: libfdt.Fdt, node: int, name: str) -> str:
    return os.fsdecode(_property(fdt, node, name).partition(b"\0")[0])


def _number(fdt: libfdt.Fdt, node: int, name: str) -> int | None:
    value = _property(fdt, node, name)
    return int.from_bytes(value[:4], "big") if value else None


def _labelled(fdt: libfdt.Fdt, symbol: str) -> int:
    return int(fdt.path_offset(_text(fdt, fdt.path_offset("/__symbols__"), symbol)))


def _children(fdt: libfdt.Fdt, node: int) -> Iterator[int]:
    child = fdt.first_subnode(node, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        yield child
        child = fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)


def _colors(fdt: libfdt.Fdt, node: int) -> dict[int, str]:
    """By output. A multicolor LED's children come after it, and so replace its own."""
    colors = {}
    for child in _children(fdt, node):
        output, color = _number(fdt, child, "reg"), _number(fdt, child, "color")
        if output is not None and color is not None and color < len(COLOR_IDS):
            colors[output] = COLOR_IDS[color]
        colors.update(_colors(fdt, child))
    return colors


def _apply_overlay(source: Path, board: Path) -> None:
    overlay = board.with_name("overlay.dtbo")
    if source.suffix == ".dtbo":
        overlay = source.absolute()
    else:
        _run(f"OVERLAY={source} does not compile:",
             HERE / "prepare.sh", "dts", source.absolute(), overlay)

    try:
        fdt = libfdt.Fdt(overlay.read_bytes())
    except libfdt.FdtException:
        raise Failure(f"OVERLAY={source} is no compiled overlay")
    if fdt.path_offset("/__fixups__", libfdt.QUIET_NOTFOUND) < 0:
        raise Failure(f"OVERLAY={source} is no overlay on &{CHAIN_SYMBOL}")

    labels = subprocess.check_output(["fdtget", "-p", overlay, "/__fixups__"], text=True).split()
    if unknown := [f"&{label}" for label in labels if label not in PI_SYMBOLS]:
        raise Failure(f"OVERLAY={source} needs {', '.join(unknown)}; of a Pi's labels the "
                      f"simulator has only &{' and &'.join(PI_SYMBOLS)}")
    _run(f"OVERLAY={source} does not apply:", "fdtoverlay", "-i", board, "-o", board, overlay)


def _target(board: Path, settings: Settings) -> Target:
    """Its origin is nothing if no one has given its length."""
    fdt = libfdt.Fdt(board.read_bytes())
    node = _labelled(fdt, CHAIN_SYMBOL)
    part = _text(fdt, node, "compatible").removeprefix("st,")
    target = Target(label=_text(fdt, node, "label") or part, part=part)

    for name in LENGTHS:
        chips = _number(fdt, node, name)
        if chips is None:
            continue
        if not 1 <= chips <= MAX_CHIPS:
            raise Failure(f"OVERLAY={settings.overlay} has a {name} of {chips}; "
                          f"give 1 to {MAX_CHIPS}")
        if settings.chips not in (None, chips):
            raise Failure(f"CHIPS is {settings.chips}, but OVERLAY={settings.overlay} has a "
                          f"{name} of {chips}")
        return dataclasses.replace(target, chips=chips, origin="OVERLAY")

    if settings.chips:
        return dataclasses.replace(target, chips=settings.chips, origin="the simulator")
    return target


def _apply_names(request: names.Request, target: Target, board: Path) -> tuple[int, list[str]]:
    """Returns how many chips the list needs, and any notes."""
    try:
        leds, notes = names.read_leds(request, target)
    except Refusal as refusal:
        first, *others = refusal.args
        raise Failure(f"NAMES: {first}", *others)

    source, overlay = board.with_name("names.dts"), board.with_name("names.dtbo")
    source.write_bytes(os.fsencode(overlay_source(leds, request.is_only)))
    _run("dtc has failed on NAMES:", "dtc", "-q", "-@", "-O", "dtb", "-o", overlay, source)
    _run("NAMES does not apply:", "fdtoverlay", "-i", board, "-o", board, overlay)

    last = max(output.number for led in leds for output in led.outputs)
    return last // target.per_chip + 1, notes


def make_tree(settings: Settings, work: Path) -> Tree:
    board = work / "board.dtb"
    # On a fresh machine this fetches the kernel's source, and says so.
    subprocess.run([HERE / "prepare.sh", "dts", HERE / "board.dts", board],
                   stdin=subprocess.DEVNULL, check=True)
    if settings.overlay:
        _apply_overlay(settings.overlay, board)

    target = _target(board, settings)
    needed, notes = _apply_names(settings.names, target, board) if settings.names else (1, [])
    chips = target.chips if target.origin else needed

    fdt = libfdt.Fdt(board.read_bytes())
    fdt.resize(fdt.totalsize() + 256)
    if target.origin != "OVERLAY":
        fdt.setprop_u32(_labelled(fdt, CHAIN_SYMBOL), "st,chain-length", chips)
    fdt.setprop_u32(_labelled(fdt, BOARD_SYMBOL), "sim,chips", chips)
    fdt.setprop_u32(_labelled(fdt, BOARD_SYMBOL), "sim,outputs-per-chip", target.per_chip)

    colors = _colors(fdt, _labelled(fdt, CHAIN_SYMBOL))
    chain = Chain(chips, target.per_chip,
                  [colors.get(output, "") for output in range(chips * target.per_chip)])
    return Tree(bytes(fdt.as_bytearray()), chain, notes)
