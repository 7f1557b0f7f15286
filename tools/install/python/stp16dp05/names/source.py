# SPDX-License-Identifier: GPL-2.0-only
"""The LEDs as the source of an overlay."""

from __future__ import annotations

from ..overlays import CHAIN_SYMBOL
from .leds import COLOR_IDS, Led

HEAD = """\
// From "stp16dp05 names". Load it below the chain's own overlay.

/dts-v1/;
/plugin/;

/ {
\tcompatible = "brcm,bcm2835";
};
"""

CELLS = ["#address-cells = <1>;", "#size-cells = <0>;"]

# Linux 6.1 would make "(null)" of the last five, and some of its releases stop at the first.
# It takes a label as it is.
NEED_LABEL = ("multicolor", "purple", "orange", "pink", "cyan", "lime")


def _string(text: str) -> str:
    return '"' + text.replace("\\", r"\\").replace('"', r"\"") + '"'


def _color(color: str) -> str:
    return f"color = <{COLOR_IDS.index(color)}>; /* {color} */"


def _block(head: str, lines: list[str]) -> list[str]:
    return ["", f"{head} {{", *(f"\t{line}".rstrip("\t") for line in lines), "};"]


def _node(name: str, reg: int, lines: list[str]) -> list[str]:
    return _block(f"{name}@{reg:x}", [f"reg = <{reg}>;", *lines])


def _led_node(led: Led) -> list[str]:
    lines = [f"function = {_string(led.name)};"]
    if led.color:
        lines.append(_color(led.color))
    if led.color in NEED_LABEL:
        lines.append(f"label = {_string(f'{led.color}:{led.name}')};")
    if led.trigger:
        lines.append(f"linux,default-trigger = {_string(led.trigger)};")

    lowest = min(output.number for output in led.outputs)
    if len(led.outputs) == 1:
        return _node("led", lowest, lines)

    lines += [*CELLS, "", "/* Loading an overlay reverses the order of these nodes. */"]
    for output in reversed(led.outputs):
        lines += _node("led", output.number, [_color(output.color)])
    return _node("multi-led", lowest, lines)


def overlay_source(leds: list[Led], is_only: bool) -> str:
    lines = CELLS.copy()
    if not is_only:
        lines.append("st,unlisted-leds;")
    for led in leds:
        lines += _led_node(led)
    return HEAD + "\n".join(_block(f"&{CHAIN_SYMBOL}", lines)) + "\n"
