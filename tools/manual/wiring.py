# SPDX-License-Identifier: GPL-2.0-only
"""wiring.py CHIPS <raspberry-pi.rst >wiring-CHIPS.svg: draws that page's table of wires."""

import re
import sys

# Each signal has a colour, and the height at which it runs across
LANES = {"VDD": ("#c00", 160), "GND": ("#000", 182), "SDI": ("#06c", 204), "CLK": ("#d60", 226),
         "LE": ("#080", 248), "OE": ("#829", 270), "SDO": ("#088", 292)}
# How far from a chip's middle the wire of each of these pins goes up
RISERS = {1: -105, 2: -123, 3: -141, 4: -159, 24: 105, 23: 165, 22: 183, 21: 201}
LED_RAILS = (-182, 224)
FIRST_CHIP, CHIP_STEP, CHIP_TOP, PIN_STEP = 412, 450, 360, 28

shapes: list[str] = []
taps: dict[str, list[int]] = {name: [] for name in LANES}


def line(path: str, colour: str = "#000", fill: str = "none") -> None:
    shapes.append(f'<path d="{path}" stroke="{colour}" fill="{fill}"/>')


def text(x: int, y: int, words: object, anchor: str = "middle", colour: str = "#000") -> None:
    style = f'text-anchor="{anchor}" fill="{colour}"'
    shapes.append(f'<text x="{x}" y="{y + 5}" {style}>{words}</text>')


def dot(x: int, y: int, colour: str, radius: int = 4) -> None:
    shapes.append(f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>')


def tap(lane: str, start: str, x: int) -> None:
    """Goes on from the path START to that lane, at X."""
    colour, y = LANES[lane.removeprefix("next ")]
    line(f"{start} H{x} V{y}", colour)
    taps.setdefault(lane, []).append(x)


def draw_header(pins: dict[int, str]) -> None:
    text(136, 22, "Raspberry Pi from above, with the header along its top edge", "start")
    line("M136 40 h522 v58 h-522 z", "#888", "#eee")
    text(126, 56, "pins 2, 4, ... 40", "end")
    text(126, 82, "pins 1, 3, ... 39", "end")
    for pin in range(40, 0, -1):
        dot(150 + (pin - 1) // 2 * 26, 82 if pin % 2 else 56, "#bbb", 5)
    for pin, name in pins.items():
        x, y = 150 + (pin - 1) // 2 * 26, 82 if pin % 2 else 56
        tap(name, f"M{x} {y}" if pin % 2 else f"M{x} {y} l13 13", x if pin % 2 else x + 13)
        dot(x, y, LANES[name][0], 11)
        text(x, y, pin, colour="#fff")


def draw_chip(chip: int, is_last: bool, names: dict[int, str]) -> None:
    middle = FIRST_CHIP + chip * CHIP_STEP
    line(f"M{middle - 80} {CHIP_TOP} h68 a12 12 0 0 0 24 0 h68 v{13 * PIN_STEP} h-160 z",
         fill="#eee")
    dot(middle - 68, CHIP_TOP + 11, "#000")
    text(middle, CHIP_TOP + 14 * PIN_STEP - 8,
         f"STP16DP05 from above: LEDs {16 * chip} to {16 * chip + 15}")

    for pin in range(1, 25):
        side, y = -1 if pin <= 12 else 1, CHIP_TOP + min(pin, 25 - pin) * PIN_STEP
        name, start = names.get(pin, f"OUT{pin - 5}"), f"M{middle + 80 * side} {y}"
        text(middle + 74 * side, y, name, "start" if side < 0 else "end")
        text(middle + 92 * side, y - 9, pin, colour="#555")
        if name == "R-EXT":
            tap("GND", start, middle + RISERS[pin])
            line(f"M{middle + 116} {y - 6} h36 v12 h-36 z", fill="#fff")
            text(middle + 135, y - 17, "3.9 k&#937;")
        elif pin in RISERS:
            is_link = name == "SDI" and chip > 0 or name == "SDO" and not is_last
            tap("next SDI" if is_link else name, start, middle + RISERS[pin])
        else:
            rail, x = middle + LED_RAILS[side > 0], middle + 125 * side
            line(f"{start} H{rail}")
            line(f"M{x} {y - 8} v16 m0 -8 l{14 * side} -8 v16 z", fill="#f66")
            dot(rail, y, LANES["VDD"][0])

    for rail in LED_RAILS:
        tap("VDD", f"M{middle + rail} {CHIP_TOP + 12 * PIN_STEP}", middle + rail)
    line(f"M{middle - 105} 338 h101 m0 -10 v20 m8 0 v-20 m0 10 h101")
    dot(middle - 105, 338, LANES["GND"][0])
    dot(middle + 105, 338, LANES["VDD"][0])
    text(middle + 40, 326, "100 nF")


def draw_lanes(end: int) -> None:
    tap("VDD", f"M{end} 215", end)
    tap("OE", f"M{end} 215", end)
    line(f"M{end - 6} 197 h12 v36 h-12 z", fill="#fff")
    text(end + 12, 215, "10 k&#937;", "start")
    for lane, places in taps.items():
        colour, y = LANES[lane.removeprefix("next ")]
        line(f"M{min(places)} {y} H{max(places)}", colour)
        for x in sorted(places)[1:-1]:
            dot(x, y, colour)
    text(min(taps["VDD"]) - 8, LANES["VDD"][1], "3.3 V", "end", LANES["VDD"][0])
    text(min(taps["GND"]) - 8, LANES["GND"][1], "GND", "end")


def main() -> None:
    chips = int(sys.argv[1])
    rows = re.findall(r"^([A-Z]+) +(\d+) +(\d+) ", sys.stdin.read(), re.MULTILINE)
    end = FIRST_CHIP + (chips - 1) * CHIP_STEP + 260

    draw_header({int(pin): name for name, _, pin in rows})
    names = {23: "R-EXT"} | {int(pin): name for name, pin, _ in rows}
    for chip in range(chips):
        draw_chip(chip, chip == chips - 1, names)
    draw_lanes(end)
    text(10, 400, "Wires join only at dots.", "start")
    text(10, 500, "Each LED's short leg goes", "start")
    text(10, 520, "to the chip, and its long", "start")
    text(10, 540, "leg to 3.3 V.", "start")

    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {end + 70} 770" width="{end + 70}"'
          ' font-family="sans-serif" font-size="14" stroke-width="2">')
    print('<rect width="100%" height="100%" fill="#fff"/>', *shapes, "</svg>", sep="\n")


if __name__ == "__main__":
    main()
