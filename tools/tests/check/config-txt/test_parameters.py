# SPDX-License-Identifier: GPL-2.0-only
"""Our overlays' parameters"""

import re

import dtparam
import libfdt
import pytest
from rig import ON_GPIOS, OURS, TOP
from stp16dp05.overlays import PARAMETERS, PARTS

BINDING, = TOP.glob("Documentation/devicetree/bindings/leds/*")


@pytest.mark.parametrize("overlay", ["stp16dp05", "stp16dp05-gpio"])
def test_knows_the_parameters_of_each_overlay(overlays, overlay):
    names = {name for name, parameter in PARAMETERS.items() if overlay in parameter.overlays}
    assert names == dtparam.properties(libfdt.Fdt(overlays[overlay]), "/__overrides__").keys()


def test_knows_every_part(pi):
    assert set(PARTS) == set(re.findall("- st,(sta?p.*)", BINDING.read_text()))
    pi.passes(f"{OURS},part=stp08cp05,no_pwm")
    for part in PARTS:
        pi.edit(f"{OURS},part={part.upper()}XTTR")
        pi.says(1, f"package's letters*{OURS},part={part}\n")


@pytest.mark.parametrize("given, cured, pattern", [
    ("speed=4M", "speed=4000000", "speed=4M does not work; the device tree has 4000000*no unit"),
    ("rext=4k7,speed=500kHz,scan_interval=5s,le_pin=GPIO17",
     "speed=500000,rext=4700,scan_interval=5000,le_pin=17", "rext=4k7 does not work*no unit"),
    ("label=a b chips=2", "label=a b,chips=2", "a comma, not a space"),
    ("speed=1,000,000", "speed=1000000", "the device tree has 1\n*no commas"),
    ("no_oe,oe_pin=5", "no_oe", "oe_pin=5 does not work"),
    ("chips=08", "chips=8", "chips=08 does not work; the device tree has 1*octal"),
    ("chips=010", "chips=10", "chips=010 does not work; the device tree has 8*octal"),
    ("scan_lit_only=ON", "scan_lit_only", "scan_lit_only=ON does not work*lower case"),
])
def test_names_a_bad_value(pi, given, cured, pattern):
    pi.turns_into(f"{OURS},{cured}", pattern, f"{OURS},{given}")


@pytest.mark.parametrize("given", ["part=STP16D05", "pwm_period=1kHz", "speed=quick",
                                   "latch_pin=17"])
def test_asks_what_is_meant(pi, given):
    pi.asks(f"Correct {given}", f"{OURS},{given}")


@pytest.mark.parametrize("given", ["scan_interval=off", "label=Bob's sign#1|2",
                                   "label=a,label=b c"])
def test_takes_an_odd_value(pi, given):
    pi.passes(f"{OURS},{given}")


def test_names_a_typo(pi):
    pi.names("config.txt:10: chip=2 does not work*has no such parameter; chips is meant.",
             OURS, "dtparam=chip=2")
    assert "dtparam=chips=2" in pi.config_lines()


def test_name_is_no_parameter(each_pi):
    each_pi.turns_into(f"{OURS},label=panel",
                       "name=panel does not work*no such parameter; label is meant.",
                       f"{OURS},name=panel")
    each_pi.names("name=panel does not work", OURS, "dtparam=name=panel")
    assert each_pi.chain_has("label") == b"panel\0"


@pytest.mark.parametrize("given, label", [("my panel", "my panel"), ('"my panel"', "my panel"),
                                          ("Zone#1", "Zone#1"), ("a\u2013b", "a\u2013b")])
def test_takes_a_name_whole_like_a_label(pi, given, label):
    pi.turns_into(f"{OURS},label={label}", "label is meant", f"{OURS},name={given}")


def test_tells_a_typo_from_another_models_parameter(pi):
    pi.boot_with(f"{OURS},no_pwm", "dtparam=pciex1_gen=3,uart1,spi=on")
    pi.says(0, "note  config.txt:10: neither*'pciex1_gen'; it may be another model's"
               "*every parameter took")
    pi.never_said("'spi'")

    for name in "Chips", "lesd", "oe-pin", "sped", "clk_pin":
        pi.edit(OURS, f"dtparam={name}=2")
        pi.says(1, f"FAIL  config.txt:10: {name}=2 does not work")
    pi.edit(OURS, f"{OURS},count=2")
    pi.says(1, "FAIL  config.txt:10: count=2 does not work")


def test_names_a_parameter_of_the_other_overlay(pi):
    pi.turns_into(f"{ON_GPIOS},clk_pin=5", "clk_pin=5 does not work*belongs to stp16dp05-gpio",
                  f"{OURS},clk_pin=5")
    pi.turns_into(ON_GPIOS, "keep_cs=on does not work*belongs to stp16dp05.", f"{ON_GPIOS},keep_cs")


def test_notes_a_parameter_without_use(pi):
    pi.boot_with(f"{OURS},no_pwm,pwm_channel=2")
    pi.says(0, "pwm_channel=2 has no use")
    pi.never_said("every parameter")
    pi.boot_with(f"{ON_GPIOS},oe_pin=13,sdo_pin=5,no_oe,no_sdo")
    pi.says(0, "sdo_pin=5 has no use*oe_pin=13 has no use")


def test_names_a_parameter_in_the_wrong_place(pi):
    pi.turns_into(f"{OURS},chips=2", "config.txt:9: chips=2 does not work*goes to vc4-kms-v3d",
                  "dtparam=chips=2", OURS)
    pi.turns_into(f"{OURS},speed=1000", "config.txt:11: speed=1000 does not*goes to the base tree",
                  OURS, "dtoverlay=", "dtparam=speed=1000,i2s=on")
    assert "dtparam=i2s=on" in pi.config_lines()
    pi.passes(OURS, "dtoverlay=screen", "dtparam=speed=1000")
    pi.passes(OURS, "dtoverlay=not-here", "dtparam=speed=1000")
    pi.passes("dtparam=chips=2", f"{ON_GPIOS},chips=2")

    pi.passes(f"{OURS},no_pwm")
    for name in PARAMETERS:
        pi.edit(f"dtparam={name}={'off' if name == 'no_pwm' else 3}", OURS)
        pi.says(1, f"config.txt:9: {name}=*goes to vc4-kms-v3d")


def test_knows_the_header(pi):
    """By the Pi's documentation, each GPIO with its pin"""
    pi.passes(OURS)
    for gpio, pin in {5: 29, 6: 31, 12: 32, 13: 33, 19: 35, 16: 36, 26: 37, 20: 38, 21: 40}.items():
        pi.edit(f"{OURS},enable_pin={pin}")
        pi.says(1, f"enable_pin takes*header pin {pin} is GPIO{gpio}.*{OURS},enable_pin={gpio}\n")
    for gpio, pin in {2: 3, 3: 5, 4: 7, 14: 8, 15: 10, 17: 11, 27: 13, 22: 15, 23: 16,
                      24: 18}.items():
        pi.passes(f"{OURS},le_pin={gpio}")
        pi.has_said(f"LE GPIO{gpio} ({pin})")
    for pin in 28, 34, 41, 4294967295:
        pi.edit(f"{OURS},oe_pin={pin}")
        pi.says(1, f"oe_pin={pin} does not work*takes a GPIO's number*Correct oe_pin={pin}")


@pytest.mark.parametrize("name", ["le_pin", "enable_pin", "clk_pin", "sdi_pin", "sdo_pin"])
def test_tells_a_header_pin_from_a_gpio(pi, name):
    pi.turns_into(f"{ON_GPIOS},{name}=16", f"{name}=36 does not work*header pin 36 is GPIO16",
                  f"{ON_GPIOS},{name}=36")


def test_says_what_a_low_number_means(pi):
    pi.names("have the wires so:*LE GPIO22 (15)*le_pin=22 means GPIO22. Header pin 22 is GPIO25.",
             f"{OURS},oe_pin=32,le_pin=22")
    pi.has_said("Header pin 22 is GPIO25*Header pin 12 is GPIO18")


def test_a_compute_module_has_more_gpios(pi):
    pi.boot_with(f"{OURS},no_pwm,le_pin=36")
    pi.tree[""]["model"] = b"Raspberry Pi Compute Module 3 Rev 1.0\0"
    pi.has_no_complaint()


@pytest.mark.parametrize("line, cured", [
    ("chips=2", "chips=2"),
    ("  Chips = 2  # the panel", "chips=2"),
    ("chips 2", "chips=2"),
    ("chips: 2", "chips=2"),
    ("chip=2", "chips=2"),
    ("dtoverlay=chips=2", "chips=2"),
    ("dtoverlay=no_pwm", "no_pwm"),
    (",chips=2,leds=20", "chips=2,leds=20"),
    ("no_pwm", "no_pwm"),
    ("label=my sign", "label=my sign"),
    ("name=sign", "label=sign"),
    ("speed=1M", "speed=1000000"),
    ("dtparams=chips=2", "chips=2"),
    ("dt_param=chips=2", "chips=2"),
    ("param chips=2", "chips=2"),
])
def test_names_a_parameter_without_dtparam(pi, line, cured):
    for lines in [OURS, line], ["dtoverlay=", line, OURS], [OURS, "dtoverlay=", line]:
        place = f"config.txt:{lines.index(line) + 9}"
        pi.turns_into(f"{OURS},{cured}", f"{place}: *does not work*That line does nothing", *lines)
        assert line not in pi.config_lines()


def test_knows_each_parameter_without_dtparam(pi):
    pi.passes(f"{OURS},no_pwm")
    for name in PARAMETERS:
        pi.edit(f"{OURS},no_pwm", f"{name}={'off' if name == 'no_pwm' else 3}")
        pi.says(1, f"config.txt:10: {name}=*That line does nothing")


def test_only_notes_such_a_line_if_nothing_is_lost(pi):
    pi.boot_with(f"{OURS},chips=2,no_pwm", "chips=2")
    pi.says(0, "note  config.txt:10: chips=2 does nothing on a line of its own"
               "*Take out config.txt:10")
    pi.follow()
    pi.ends_as(f"{OURS},chips=2,no_pwm")

    pi.boot_with("chips=3", f"{OURS},chips=2,no_pwm")
    pi.says(0, "note  config.txt:9: chips=3 does nothing*Take out config.txt:9")


def test_takes_no_comment_for_such_a_line(pi):
    pi.passes(OURS, "#label=sign", " #name=sign", "#chips=2,label=sign", ";chips=2")


def test_takes_no_setting_of_the_firmware_for_ours(pi):
    pi.passes(OURS, "[cm1]", "chips=3", "[all]", "#chips=2", "start_x=1", "gpu_mem=64",
              "boot_partition=2", "sdram_freq=500", "arm_boost=1", "lcd_rotate=2", "cmdline=label")


def test_leaves_a_line_that_may_be_for_the_overlay_above(pi):
    pi.passes(f"{OURS},speed=1000000", "dtoverlay=screen", "speed=32000000")
    pi.passes(f"{OURS},label=panel", "dtoverlay=w1", "name=sensor")
    pi.turns_into(f"{OURS},chips=2", "That line does nothing", OURS, "dtoverlay=screen", "chips=2")


def test_guesses_no_name_that_its_value_does_not_fit(pi):
    pi.passes(OURS, "uart=on")
    pi.boot_with(f"{OURS},no_pwm", "dtparam=uart=on")
    pi.says(0, "neither stp16dp05 nor this Pi has 'uart'")
    pi.asks("uart=on does not work*no such parameter; see ", f"{OURS},uart=on")


@pytest.mark.parametrize("right, wrong", [("label=x", "name=panel"), ("leds=16", "led=3"),
                                          ("le_pin=5", "ce_pin=8")])
def test_lets_no_guess_overrule_a_value(pi, right, wrong):
    for line in f"{OURS},{right},{wrong}", f"{OURS},{wrong},{right}":
        pi.asks(f"{wrong} does not work*no such parameter; see *Correct {wrong}", line)


def test_lets_a_guess_overrule_the_default(pi):
    pi.turns_into(f"{OURS},chips=2", "chips is meant", f"{OURS},chips=1,chip=2")


def test_takes_a_part_in_capitals(pi):
    pi.passes(OURS)
    pi.edit(f"{OURS},no_pwm,part=STP16DPS05")
    pi.says(1, "part=STP16DPS05 has not taken effect")
