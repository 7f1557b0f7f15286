# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random files. $SEED picks them, and $ROUNDS says how many each test takes."""

import os
import random

import pytest
from rig import NO_SPIDEV, ON_GPIOS, OURS

ROUNDS = int(os.environ.get("ROUNDS") or 100)


@pytest.fixture(params=["pi", "pi5"])
def either_pi(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def dice():
    return random.Random(int(os.environ.get("SEED") or 1))


def test_judges_random_files(either_pi, dice):
    """Valid files of every spelling, with another overlay on a pin that may be one of ours"""
    pi = either_pi
    for _ in range(ROUNDS):
        clk, sdi, sdo, le, free = dice.sample([pin for pin in range(2, 28) if pin != 12], 5)
        theirs = dice.choice([12, clk, sdi, sdo, le] + [free] * 5)
        section = dice.choice(["all", pi.filters[0], "cm4s", "none"])
        start = dice.choice([f"{ON_GPIOS},", f"{ON_GPIOS}:",
                             "device_tree_overlay=overlays/stp16dp05-gpio.dtbo,"])
        between = dice.choice(["", "# dtparam=le_pin=1", "[cm1]\ndtparam=chips=9\n[all]",
                               "dtparam=spi=off"])

        lines = [f"[{section}]\ndtoverlay={dice.choice(['fan', 'w1'])},pin={theirs}\n[all]",
                 f"{start}clk_pin={clk},sdi_pin={sdi:#x}\n{between}\n"
                 f"dtparam=le_pin=1,sdo_pin={sdo},le_pin={le}"]
        dice.shuffle(lines)
        if theirs == free or section in ("cm4s", "none"):
            pi.passes(*lines)
        else:
            pi.names(f"GPIO{theirs} is both * of stp16dp05-gpio and used by *; see config.txt:",
                     *lines)


MENTIONED = [16, 17, 22, 23, 27]


def our_line_with_slips(dice):
    line = dice.choice([OURS, OURS, ON_GPIOS])
    line += dice.choice([",", ",", " ", ", ", ".dtbo,"])
    line += dice.choice(["chips=3", "chips=03", "chip=3", "chips=1,chips=3"])
    line += dice.choice(["", "", ",no_pwm", ",oe_pin=13", ",oe_pin=18", ",oe_pin=32", ",oe_pin=35",
                         ",le_pin=8", ",le_pin=12", ",le_pin=36", ",sdi_pin=4", ",enable_pin=24",
                         ",keep_cs", ",no_sdo"])
    return dice.choice([line, line, line, f"{line} # LEDs", f"{line}\xa0",
                        f"[cm1]\n{line}\n[all]", f"{line}\n{line}",
                        line.replace(",chip", "\nchip", 1)])


def neighbours(dice):
    lines = [f"dtoverlay=fan,pin={dice.choice([12, 13])}",
             f"dtoverlay=w1,pin={dice.randrange(22, 28)}",
             "dtoverlay=can,interrupt=16", "dtoverlay=buzzer",
             # Both together may leave too few pins.
             dice.choice(["dtoverlay=hifiberry", "enable_jtag_gpio=1"]),
             f"gpio={dice.choice(MENTIONED)}=ip,pu", "dtparam=spi=on",
             "dtoverlay=\ndtparam=spi=off"]
    return [line for line in lines if dice.random() < 1 / 3]


def test_cures_random_files(either_pi, dice):
    """One cure is enough, and it keeps what our line has asked for."""
    pi = either_pi
    for _ in range(ROUNDS):
        lines = [our_line_with_slips(dice), *neighbours(dice)]
        dice.shuffle(lines)
        pi.boot_with(*lines)
        pi.run()
        keeps_spidev = NO_SPIDEV in pi.said and dice.random() < 0.5
        pi.follow(keeps_spidev)
        assert pi.has_spidev() or not keeps_spidev
        assert pi.chain_has("st,chain-length") == bytes([0, 0, 0, 3])
        if ON_GPIOS not in "".join(lines) and "le_pin=36" not in "".join(lines):
            pi.never_said("harmless if")


def test_survives_any_damage(pi, dice):
    """Whatever it says, it does not crash, and Pi.run() finds nothing unprintable in it."""
    pieces = [*"\0\t\r\n\x1b\x85\xa0\udcff\u0662 #,:=-[]'\"/.\\", "9" * 5000, "include ", "gpio=",
              "label=", "dtoverlay=", "include config.txt\n", "include overlays\n"]
    pi.boot_with(OURS, "dtoverlay=can")
    statuses = set()
    for _ in range(10 * ROUNDS):
        text = "\n".join([our_line_with_slips(dice), *neighbours(dice)])
        for _ in range(dice.randint(1, 4)):
            at = dice.randint(0, len(text))
            text = text[:at] + dice.choice(pieces) + text[at + dice.randrange(2):]
        pi.edit(text)
        statuses.add(pi.run(is_report=dice.random() < 0.5))
    assert statuses == {1}
