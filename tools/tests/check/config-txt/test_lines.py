# SPDX-License-Identifier: GPL-2.0-only
"""The dtoverlay lines, the filters above them, and the files that they are in"""

import pytest
from rig import AUDIO_OFF, BOOT, ON_GPIOS, OURS

TWO = f"{OURS},chips=2"


def test_names_a_missing_line(pi):
    pi.turns_into(f"{OURS},chips=1", f"has no {OURS} line")


def test_a_missing_line_takes_the_parameters_that_are_left(pi):
    pi.turns_into(f"{OURS},chips=3", f"has no {OURS} line*chips=3 does not work", "dtparam=chips=3")


def test_names_a_line_under_another_model(pi):
    pi.turns_into(f"{TWO},leds=3", f"config.txt:10: {OURS} is under [cm5]",
                  "[cm5]", TWO, "dtparam=leds=3")


def test_names_a_second_line(pi):
    line = f"{ON_GPIOS},chips=2"
    pi.turns_into(f"{line},leds=3", f"config.txt:10: {ON_GPIOS} loads it a second time",
                  line, line, "dtparam=leds=3,audio=off")
    pi.asks("a second time, after config.txt:9*For two chains", OURS, f"{OURS},le_pin=17,oe_pin=13")
    pi.asks("do not want", f"{OURS},chips=4", f"{OURS},chips=1")


def test_names_a_missing_overlay(pi):
    pi.file("overlays/stp16dp05.dtbo").unlink()
    pi.names(f"finds no {BOOT}/overlays/stp16dp05.dtbo*make install", OURS)


def test_takes_the_overlay_from_where_its_line_says(pi):
    pi.file("overlays/stp16dp05.dtbo").rename(pi.file("stp16dp05.dtbo"))
    pi.boot_with(f"{OURS}.dtbo,chips=08", *AUDIO_OFF)
    pi.says(1, f"{OURS}.dtbo,chips=8\n")
    pi.never_said("make install")


def test_says_reboot_after_an_edit(pi):
    pi.passes("[pi4]", "[pi3]", f"{OURS},chips=0x2")
    pi.edit(f"{OURS},chips=3", *AUDIO_OFF)
    pi.says(1, "chips=3 has not taken effect; the device tree has 2\n      Reboot.")
    pi.edit(OURS, f"{ON_GPIOS},no_oe,le_pin=17")
    pi.says(1, f"{ON_GPIOS} has not been applied\n      Reboot.")
    pi.never_said("every parameter")
    pi.edit(ON_GPIOS, *AUDIO_OFF)
    pi.says(1, f"{ON_GPIOS} has not been applied\n      Reboot.")

    pi.boot_with(f"{OURS},no_pwm", "dtoverlay=", "dtparam=spi=off")
    pi.edit(f"{OURS},no_pwm")
    pi.says(1, "is switched off\n      Reboot.")


def test_brings_back_a_line_that_was_taken_out(pi):
    pi.passes(f"{OURS},chips=3,label=sign,enable_pin=17")
    pi.edit(f"#{OURS}")
    pi.says(1, f"no {OURS} line, so the chain is gone after a reboot")
    pi.follow()
    pi.ends_as(f"{OURS},label=sign,chips=3,enable_pin=17,no_pwm")


def test_one_cure_serves_all(pi):
    """The line has no effect yet, so the clashes are not in the running tree."""
    pi.boot_with("dtoverlay=can", "dtoverlay=fan", f"{OURS} chips=2,lebel=x")
    pi.says(1, "not been applied*lebel=x*CE0*GPIO25 is both*GPIO12 is both*analogue audio"
               "*headphone jack")
    pi.follow()
    pi.ends_as(f"{ON_GPIOS},label=x,chips=2,le_pin=17,oe_pin=13")


def test_names_an_own_overlay_above_the_chain(pi):
    own = "dtoverlay=example-panel"
    pi.names(f"config.txt:9: {own} has no chain", own, OURS)
    pi.names("under [cm5]", "[cm5]", OURS, "[all]", own)
    pi.names("under [cm5]", "[cm5]", OURS, own)
    assert any(path.endswith("/multi-led@4") for path in pi.tree)
    pi.passes(OURS, own)


def test_names_a_list_of_names_that_has_no_effect(pi):
    line = "dtoverlay=stp16dp05-names"
    pi.asks(f"config.txt:10: {line} finds no /boot/*stp16dp05 names", OURS, line)

    pi.write("overlays/stp16dp05-names.dtbo", pi.overlays["example-panel"])
    pi.says(1, f"FAIL  config.txt:10: {line} has not been applied*Reboot")
    pi.passes(OURS, line)
    pi.names(f"config.txt:9: {line} has no chain", line, OURS)


def test_names_a_trigger_that_a_new_label_has_left_behind(pi):
    own = "dtoverlay=alarms"
    pi.passes(OURS, own)
    pi.passes(f"{OURS},part=stp16dps05,label=stp16dp05", own)
    for change, label in ("label=hall", "hall"), ("part=stp16dps05", "stp16dps05"):
        pi.asks(f'led@1 waits for the trigger "stp16dp05-flash-slow"*has "{label}-flash-slow"',
                f"{OURS},{change}", own)


def test_tells_filters_by_the_running_system(pi):
    """One card for many Pis. This is a Pi 3 B, type 8, whose serial number ends in 00c0ffee."""
    pi.filters += ["0x00c0ffee", "board-type=0x8"]
    pi.boot_with("[0x12345678]", f"{OURS},chips=3", "[0x00C0FFEE]", f"{TWO},no_pwm",
                 "[board-type=0x11]", "dtparam=leds=4", "[board-type=0x8]", "dtparam=leds=5",
                 "[tryboot]", OURS)
    pi.tree["/system"] = {"linux,revision": bytes.fromhex("00a22082")}
    pi.tree[""]["serial-number"] = b"1000000000c0ffee\0"
    pi.has_no_complaint()

    pi.tree[""]["serial-number"] = b"1000000000000001\0"
    pi.says(1, f"config.txt:10: {OURS} is under [0x...], which this Pi skips")
    pi.names(f"config.txt:11: {OURS} is under [none]", "[none]", "[HDMI:0]", OURS)


@pytest.mark.parametrize("name", ["gpio4=1", "EDID=DEL-X", "boot_count>1"])
def test_says_when_it_cannot_tell_a_filter(pi, name):
    pi.boot_with(f"{TWO},no_pwm", f"[{name}]", "dtparam=chips=3", ON_GPIOS, f"{OURS},chips=4")
    pi.says(0, f"{ON_GPIOS} has not been applied; cannot tell"
               "*:11: chips=3 is not in effect, perhaps")
    pi.never_said("every parameter")


def test_goes_by_the_tree_under_such_a_filter(pi):
    pi.filters += ["gpio4=1"]
    pi.passes(TWO, "[gpio4=1]", "dtparam=chips=3")
    pi.names("has not been applied, perhaps because of [gpio4=0]", "[gpio4=0]", OURS)


@pytest.mark.parametrize("line", [
    "device_tree_overlay=stp16dp05,chips=2",
    f"{OURS}:chips=2,no_pwm=1",
    "dtoverlay stp16dp05",
    "dtoverlay=overlays/stp16dp05.dtbo,chips=0x2",
    "dtoverlay=STP16DP05",
    f"{OURS}-overlay,no_pwm=ON",
    f"{OURS}\ndevice_tree_param=chips=2,no_sdo=no,i2s",
    f" {TWO} ",
])
def test_takes_the_firmwares_other_spellings(pi, line):
    pi.passes(f"{TWO},no_pwm")
    pi.edit(line)
    pi.has_no_complaint()


@pytest.mark.parametrize("line, cured, pattern", [
    (f"{OURS} # LEDs", OURS, f"config.txt:9: {OURS} finds no overlay*comment needs a line of its"),
    (f"{OURS}.dtbo,chips=2", TWO, f"config.txt:9: {OURS}.dtbo finds no overlay"),
    (f"dtoverlay={BOOT}/overlays/stp16dp05.dtbo", OURS, "finds no overlay"),
    (f"{OURS}-gpoi", ON_GPIOS, "finds no overlay"),
    ("dtoverlay=stp16cp05", f"{OURS},part=stp16cp05", "finds no overlay"),
    ("dtoverlay = stp16dp05", OURS, "has not been applied*spaces"),
    (f"{OURS} chips=2", TWO, "has not been applied*a comma, not a space"),
    ('dtoverlay="stp16dp05,chips=2"', TWO, "has not been applied*quotes"),
    ("DTOVERLAY=stp16dp05", OURS, "has not been applied*lower case"),
    (f"{OURS}, chips=2", TWO, "chips=2 does not work*spaces"),
    (f"{OURS}\ndtparam=chips = 2", OURS, "chips=2 does not work*spaces"),
    (f"{TWO} # panel", TWO, "chips=2 does not work*comment needs a line"),
    (f'{OURS},label="a b"', f"{OURS},label=a b", 'the device tree has "a b"*quotes'),
])
def test_names_the_flaw_in_a_line(pi, line, cured, pattern):
    pi.turns_into(cured, pattern, line)


def test_names_the_flaw_in_a_second_chains_line(pi):
    pi.names(f"config.txt:10: {ON_GPIOS} finds no overlay", OURS, f"{ON_GPIOS}#second")


def test_names_a_long_line(pi):
    pi.names("does not work*The line has 99 characters", f"{TWO},label={'0' * 65}")
    assert "dtparam=chips=2" in pi.config_lines()


def test_warns_of_a_flaw_before_the_reboot(pi):
    pi.passes(f"{TWO},no_pwm")
    pi.edit(f"{OURS}, chips=2")
    pi.says(0, "note  config.txt:9: the firmware may misread this line*spaces"
               f"*Replace config.txt:9 with:\n\n{TWO}\n")
    pi.edit(f"{OURS} # LEDs")
    pi.says(1, "finds no overlay")
    pi.edit(f"{OURS} # LEDs", OURS)
    pi.says(0, "note  config.txt:9: *but another line loads it")
    pi.names("CE0", f"{OURS} # LEDs", OURS, "dtoverlay=can")


def test_knows_where_else_a_chain_comes_from(pi):
    pi.passes(f"{OURS},no_pwm", f"{ON_GPIOS},no_oe,le_pin=17")
    pi.edit(OURS, "[pi4]", ON_GPIOS)
    pi.says(1, f"{ON_GPIOS} is under [pi4]")
    pi.edit(OURS)
    pi.says(1, f"no {ON_GPIOS} line, so the chain is gone")
    pi.tree["/hat"] = {"product": b"Sign\0"}
    pi.says(0, "cannot tell whether the chain is the HAT's")

    pi.file("overlays/stp16dp05.dtbo").rename(pi.file("overlays/my-sign.dtbo"))
    pi.boot_with("dtoverlay=my-sign,no_pwm")
    pi.says(0, f"no {OURS} line, but the device tree has a chain*each pin has one job")
    pi.never_said("every parameter")


def test_takes_a_chain_from_the_users_own_overlay(each_pi):
    pi = each_pi
    pi.boot_with("dtoverlay=own-chain")
    pi.says(0, f"no {OURS} line, but the device tree has a chain"
               "*sign@0, with the header's pins: CLK GPIO11 (23) SDI GPIO10 (19) SDO GPIO9 (21) LE")
    pi.boot_with("dtoverlay=own-chain", "dtoverlay=hog")
    pi.says(1, "GPIO25 is both LE of sign@0*Put that right in the overlay that describes sign@0")


def test_knows_a_tryboot(pi):
    pi.filters += ["tryboot"]
    pi.boot_with(TWO, "[tryboot]", "dtparam=chips=3", *AUDIO_OFF)
    pi.says(1, "chips=2 has not taken effect")
    pi.tree["/chosen/bootloader"] = {"tryboot": bytes([0, 0, 0, 1])}
    pi.has_no_complaint()


def test_cannot_tell_whether_a_model_ends_none(pi):
    pi.boot_with("[none]", "[pi3]", OURS)
    pi.says(1, "has not been applied, perhaps because of [none?]")


def test_the_package_has_a_copy_of_a_missing_overlay(pi):
    pi.has_package = True
    pi.file("overlays/stp16dp05.dtbo").unlink()
    pi.boot_with(OURS)
    pi.says(1, f"Run 'sudo cp /usr/share/leds-stp16dp05/overlays/stp16dp05.dtbo {BOOT}/overlays/")
