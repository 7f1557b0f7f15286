# SPDX-License-Identifier: GPL-2.0-only
"""SPI0, and the chain's move to pins of its own"""

import pytest
from rig import ON_GPIOS, OURS

SPI_OFF = "dtoverlay=\ndtparam=spi=off"


def on_gpios(pi):
    return f"{ON_GPIOS},speed=1000000" if pi.is_pi5 else ON_GPIOS


@pytest.mark.parametrize("lines, pins, pattern", [
    (f"{OURS}\ndtoverlay=can", ",le_pin=17",
     "can@0 is on SPI0's CE0*see config.txt:10: dtoverlay=can"),
    (f"dtoverlay=can,interrupt=12\n{OURS},keep_cs,le_pin=8", ",le_pin=17,oe_pin=13",
     "CE0*GPIO12 is both OE"),
    (f"{OURS}\ndtoverlay=adc", "", "adc@1 is on SPI0 too*keep_cs will do only if"),
    (f"dtoverlay=can\n{OURS}\n{SPI_OFF}", "", "CE0"),
    (f"{OURS}\ndtoverlay=no-spi", "", "switched off; see config.txt:10: dtoverlay=no-spi"),
    (f"{OURS}\ndtoverlay=spi0-1cs", "",
     "SPI0 has other pins*see config.txt:10: dtoverlay=spi0-1cs"),
    (f"dtoverlay=w1,pin=10\n{OURS}", "", "GPIO10 is both SDI of stp16dp05 and used by onewire"),
    (f"dtparam=spi=on\n{OURS}.dtbo,sdi_pin=9", ",sdi_pin=17", "belongs to stp16dp05-gpio"),
])
def test_leaves_a_bus_that_others_take(each_pi, lines, pins, pattern):
    each_pi.turns_into(on_gpios(each_pi) + pins, pattern, lines)


@pytest.mark.parametrize("line, cured", [
    (f"{OURS},chips=2", ",chips=2,speed=1000000"),
    (f"{OURS},speed=8000000", ",speed=1000000"),
    (f"{OURS}\ndtparam=speed=8000000", ",speed=1000000"),
    (f"{OURS},speed=500000", ",speed=500000"),
    (f"{OURS},no_sdo", ",no_sdo"),
    (f"{OURS},no_oe", ",no_oe"),
    (f"{ON_GPIOS} chips=2", ",chips=2,speed=1000000"),
    (f"{ON_GPIOS} speed=2000000", ",speed=2000000"),
    (f"{ON_GPIOS},chips=08", ",chips=8"),
])
def test_slows_a_pi_5_that_is_to_scan_on_gpios(pi5, line, cured):
    pi5.boot_with("dtoverlay=can,interrupt=16", line)
    assert pi5.run() == 1
    assert ("too early" in pi5.said) == ("speed=1000000" in cured)
    pi5.follow()
    pi5.ends_as(ON_GPIOS + cured)


@pytest.mark.parametrize("lines, pins", [
    ("gpio=22,23,24=ip,pu", "clk_pin=27,sdi_pin=16,sdo_pin=26,le_pin=17"),
    ("GPIO = 17, 23 = IP", "sdi_pin=16,le_pin=27"),
    ("gpio=17,23=op,dl", "sdi_pin=16,le_pin=27"),
    ("enable_jtag_gpio=1", "clk_pin=16,sdi_pin=5,sdo_pin=6,le_pin=17"),
    ("[gpio17=0]\n[gpio22=1]\n[all]", "clk_pin=16,le_pin=27"),
    ("dtoverlay=not-in-the-tree,gpiopin=24,interrupt=17,rate=22", "sdo_pin=16,le_pin=27"),
    ("[cm1]\ngpio=17,22=ip\n[all]", "clk_pin=16,le_pin=27"),
    ("[cm1]\ngpio=0-27=a2\n[all]", "clk_pin=27,sdi_pin=16,sdo_pin=26,le_pin=17"),
])
def test_moves_only_to_pins_that_no_line_mentions(pi, lines, pins):
    pi.turns_into(f"{ON_GPIOS},{pins}", "CE0", lines, "dtoverlay=can", OURS)


def test_leaves_a_wire_that_the_user_has_chosen(pi):
    pi.turns_into(f"{ON_GPIOS},clk_pin=22", "belongs to", "gpio=22,25=ip,pd", f"{OURS},clk_pin=22")


def test_takes_a_neighbour_with_a_chip_select(each_pi):
    each_pi.boot_with(f"{OURS},keep_cs,no_pwm", "dtoverlay=adc")
    each_pi.says(0, "note  adc@1 is on SPI0 too; cannot tell*MISO"
                    f"*with {on_gpios(each_pi)}.")
    each_pi.passes(f"{OURS},keep_cs,no_sdo", "dtoverlay=adc")


def test_two_chains_cannot_both_leave(each_pi):
    each_pi.boot_with(f"{OURS},no_pwm", f"{ON_GPIOS},no_oe,le_pin=17", "dtoverlay=adc")
    each_pi.says(1, "adc@1 is on SPI0 too*Wire both chains in series")


def test_names_a_later_line_that_switches_the_bus_off(each_pi):
    each_pi.turns_into(OURS, "config.txt:11: dtparam=spi=off switches off SPI0", OURS, SPI_OFF)
    each_pi.passes("dtparam=spi=off", OURS, "dtparam=spi=off")


def test_notes_that_spidev_is_gone(each_pi):
    pi = each_pi
    pi.boot_with("dtparam=spi=on", "dtoverlay=w1,pin=23", f"{OURS},no_pwm")
    pi.says(0, "note  there is no /dev/spidev0.*config.txt:9: dtparam=spi")
    pi.follow(keeps_spidev=True)
    pi.ends_as(f"{on_gpios(pi)},sdi_pin=17,no_pwm")
    assert pi.has_spidev()


@pytest.mark.parametrize("lines", [
    f"dtparam=spi=on\ndtoverlay=two-pwms,pin=12\n{OURS},chips=2",
    f"dtparam=spi=on\n{OURS} chips=2",
    f"dtparam=spi=on\n[cm1]\n{OURS},chips=2\n[all]",
    f"dtparam=spi=on\ngpio=23=ip,pu\ndtoverlay=hog\n{OURS}\nchips=2",
])
def test_gives_a_second_cure_that_keeps_spidev(each_pi, lines):
    pi = each_pi
    for keeps_spidev in False, True:
        pi.boot_with(lines)
        pi.says(1, "FAIL  *Then *note  there is no /dev/spidev0.*config.txt:9: dtparam=spi"
                   "*Only if a program needs spidev, do this instead:")
        pi.follow(keeps_spidev)
        assert pi.has_spidev() == keeps_spidev
        assert pi.chain_has("st,chain-length")[3] == 2


@pytest.mark.parametrize("line", [f"{ON_GPIOS},no_oe,le_pin=17", "gpio=0-27=ip,pd",
                                  "dtparam=speed=quick"])
def test_promises_no_second_cure_that_it_lacks(pi, line):
    pi.boot_with("dtparam=spi=on", f"{OURS},no_pwm", line)
    pi.run()
    assert pi.said.endswith("Only if a program needs spidev, take stp16dp05-gpio.\n")
