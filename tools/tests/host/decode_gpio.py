# SPDX-License-Identifier: GPL-2.0-only
"""decode_gpio.py TRACE: what one chip would see, from QEMU's log of GPIO register writes."""

import re
import sys

CLK, SDI, LE, OE = 22, 23, 25, 12
GPIO_BASE, GPFSEL1, GPSET0, GPCLR0 = 0x3F200000, 0x04, 0x1C, 0x28
FUNCTION_OUTPUT = 1
KEYS = {("HLHHH", "LLLHL"): "enter", ("HLHHH", "LLLLL"): "resume"}
WRITE = re.compile(r"addr (0x\w+) value (0x\w+) size \d+ name 'bcm2835_gpio'")


def main():
    levels = shift = 0
    oe_is_output = False
    oe_edges = le_edges = ""

    with open(sys.argv[1]) as trace:
        writes = WRITE.findall(trace.read())

    for address, value in writes:
        register, value, before = int(address, 16) % GPIO_BASE, int(value, 16), levels
        if register == GPFSEL1:
            oe_is_output = value >> 3 * (OE - 10) & 7 == FUNCTION_OUTPUT
        elif register == GPSET0:
            levels |= value
        elif register == GPCLR0:
            levels &= ~value
        rising = levels & ~before

        if rising >> CLK & 1:
            shift = (shift << 1 | levels >> SDI & 1) & 0xFFFF
            oe_edges = oe_edges[-4:] + ("L" if oe_is_output and not levels >> OE & 1 else "H")
            le_edges = le_edges[-4:] + "LH"[levels >> LE & 1]
            if (oe_edges, le_edges) in KEYS:
                print(KEYS[oe_edges, le_edges])
            elif oe_edges == "HLLLH":
                print("window")
        elif rising >> LE & 1 and not oe_edges.endswith("HLH"):
            print(f"{shift:04x}")


main()
