# SPDX-License-Identifier: GPL-2.0-only
"""The pins and the PWM's channels, which differ from model to model"""

import pytest
from rig import ON_GPIOS, OURS


@pytest.mark.parametrize("lines, pattern", [
    (f"{OURS},le_pin=12", "GPIO12 is both OE of stp16dp05 and LE of stp16dp05"),
    (f"{OURS}\n{ON_GPIOS},oe_pin=13", "GPIO25 is both LE of stp16dp05-gpio and LE of stp16dp05"),
    (f"{OURS},le_pin=9", "GPIO9 is both LE of stp16dp05 and SDO of stp16dp05"),
    (f"{OURS},keep_cs,le_pin=8", "GPIO8 is both *a chip select"),
    (f"{OURS},le_pin=32", "le_pin=32 does not work*GPIO12 is both"),
])
def test_names_a_pin_with_two_of_our_jobs(each_pi, lines, pattern):
    each_pi.names(pattern, lines)


def test_a_chip_select_is_free_unless_another_has_it(each_pi):
    each_pi.passes(f"{OURS},le_pin=8")
    each_pi.names("GPIO8 is both LE of stp16dp05 and used by onewire",
                  "dtoverlay=w1,pin=8", f"{OURS} le_pin=8")


@pytest.mark.parametrize("given, cured, pattern", [
    ("oe_pin=32", "oe_pin=12", "oe_pin=32 does not work*header pin 32 is GPIO12"),
    ("oe_pin=14", "oe_pin=12", "oe_pin=14 does not work*can dim"),
    ("no_pwm,oe_pin=14", "enable_pin=14,no_pwm", "oe_pin=14 does not work"),
])
def test_names_a_pin_that_cannot_be(each_pi, given, cured, pattern):
    each_pi.turns_into(f"{OURS},{cured}", pattern, f"{OURS},{given}")


def test_names_a_gpio_line(each_pi):
    pi = each_pi
    pi.turns_into(f"{OURS},le_pin=16", "GPIO25 is both LE of stp16dp05 and "
                                       "driven by config.txt:10: gpio=17,25-27=op,dh",
                  "dtparam=spi=on", "gpio=17,25-27=op,dh", OURS)
    pi.boot_with("gpio=12=op,dh", "[cm1]", "gpio=25=op,dh", "[all]", f"{OURS},no_pwm")
    pi.says(0, "note  config.txt:9: gpio=12=op,dh sets OE")
    pi.boot_with("gpio=0-27=ip,pd", "gpio=12=a0", "gpio=9=ip,pu", "gpio=25=op", f"{OURS},no_pwm")
    pi.says(0, "sets SDO*sets LE*sets OE")


def test_names_a_setting_that_takes_pins(each_pi):
    pi = each_pi
    pi.turns_into(f"{OURS},le_pin=17", "GPIO25 is both LE of stp16dp05 and taken by config.txt:10: "
                                       "enable_jtag_gpio=1*take that line out",
                  OURS, "enable_jtag_gpio=1")
    pi.boot_with(f"{ON_GPIOS},no_pwm", "enable_jtag_gpio=1")
    pi.says(1, "CLK*SDI*SDO*LE of stp16dp05-gpio and taken by*\n      If you do not need it")
    assert pi.said.count("take that line out") == 1
    for setting in ["enable_rp1_uart"] if pi.is_pi5 else ["enable_uart", "uart_2ndstage"]:
        pi.names(f"GPIO14 is both LE of stp16dp05 and taken by config.txt:9: {setting}=1",
                 f"{setting} = 0x1  # mine", f"{OURS},le_pin=14")


def test_takes_such_a_setting_that_is_off(each_pi):
    pi = each_pi
    pi.passes(OURS, "enable_jtag_gpio=1", "enable_jtag_gpio=0", "[cm1]", "enable_jtag_gpio=1")
    pi.passes(f"{OURS},le_pin=14", "enable_uart=1" if pi.is_pi5 else "enable_rp1_uart=1")


def test_says_when_no_pin_is_free(pi):
    pi.boot_with("gpio=0-27=a2", OURS)
    pi.says(1, "No pin is free")
    pi.never_said("Replace")


def test_names_a_wrong_channel(each_pi):
    pi = each_pi
    pi.turns_into(OURS, "uses PWM channel 1, but GPIO12 is PWM channel 0", f"{OURS},pwm_channel=1")
    if pi.is_pi5:
        pi.turns_into(f"{OURS},oe_pin=18,pwm_channel=2", "uses PWM channel 0, but GPIO18",
                      f"{OURS},oe_pin=18")
    else:
        pi.names("uses PWM channel 3, but GPIO19 is PWM channel 1",
                 f"{OURS},oe_pin=19,pwm_channel=3")


def test_moves_oe_out_of_the_way(each_pi):
    each_pi.turns_into(f"{OURS},oe_pin=13", "GPIO12 is both OE of stp16dp05 and used by gpio-fan@0"
                                            "; see config.txt:10: dtoverlay=fan\n",
                       OURS, "dtoverlay=fan", "dtoverlay=w1")


@pytest.mark.parametrize("lines, pattern", [
    (f"dtoverlay=w1,pin=25\n{OURS}",
     "GPIO25 is both LE of stp16dp05 and used by onewire; see config.txt:9: dtoverlay=w1"),
    (f"{ON_GPIOS}\ndtoverlay=display", "GPIO24 is both SDO of stp16dp05-gpio and used by panel"),
    (f"{OURS}\ndtoverlay=hog", "GPIO25 is both LE of stp16dp05 and used by hog"),
    (f"{ON_GPIOS},clk_pin=15\ndtoverlay=uart",
     "GPIO15 is both CLK of stp16dp05-gpio and used by serial@*; see config.txt:10:"),
    (f"dtoverlay=hifiberry\n{OURS},oe_pin=19",
     "GPIO19 is both OE*i2s@*; see config.txt:9: dtoverlay=hifiberry"),
])
def test_names_another_owner_of_a_pin(each_pi, lines, pattern):
    each_pi.names(pattern, lines)


def test_names_the_parameter_behind_an_owner(pi):
    pi.names("GPIO18 is both OE*; see config.txt:9: dtparam=i2s",
             "dtparam=i2s=on", f"{OURS},oe_pin=18")


def test_names_the_overlay_that_a_pi_5_takes_instead(pi5):
    pi5.write("overlays/audremap-pi5.dtbo", pi5.overlays["fan"])
    pi5.boot_with("dtoverlay=audremap-pi5", OURS)
    pi5.edit("dtoverlay=audremap", OURS)
    pi5.says(1, "GPIO12 is both OE*see config.txt:9: dtoverlay=audremap")


def test_takes_neighbours_on_other_pins(each_pi):
    each_pi.passes(OURS, "dtoverlay=fan,pin=17", "dtoverlay=w1", "dtoverlay=display",
                   "dtoverlay=uart")
    each_pi.has_said("CLK GPIO11 (23) SDI GPIO10 (19) SDO GPIO9 (21) LE GPIO25 (22) OE GPIO12 (32)")


def test_takes_both_spellings_of_a_gpio_property(pi):
    pi.boot_with(f"{OURS},no_pwm", "dtoverlay=hog")
    chain, = [files for files in pi.tree.values() if "latch-gpios" in files]
    chain["latch-gpio"] = chain.pop("latch-gpios")
    pi.says(1, "GPIO25 is both LE of stp16dp05 and used by hog")


def test_names_another_user_of_the_pwm(each_pi):
    pi = each_pi
    second = f"{ON_GPIOS},le_pin=17,label=b,oe_pin=18"
    pi.turns_into(f"{OURS},oe_pin=13",
                  "PWM channel 0 is both dimming of stp16dp05 and used by beeper; see*=buzzer",
                  OURS, "dtoverlay=buzzer")
    pi.names("GPIO12 is both OE of stp16dp05 and used by pwm", OURS, "dtoverlay=two-pwms,pin=12")
    if pi.is_pi5:
        pi.passes(OURS, "dtoverlay=two-pwms")
        pi.names("stp16dp05-gpio uses PWM channel 0, but GPIO18 is PWM channel 2", OURS, second)
    else:
        pi.turns_into(f"{OURS},no_pwm",
                      "channel 0 is both dimming*used by pwm@*; see*=two-pwms*on or off",
                      f"{OURS},pwm_period=25000", "dtoverlay=two-pwms")
        pi.names("channel 0 is both dimming of stp16dp05-gpio and dimming of stp16dp05",
                 OURS, second)


def test_says_what_it_cannot_tell_of_pins_off_the_header(pi):
    pi.boot_with(ON_GPIOS, "dtoverlay=", "dtparam=audio=off")
    del pi.tree["/__symbols__"]["gpio"]
    pi.says(0, "note  cannot tell whether stp16dp05-gpio has the right PWM"
               "*note  cannot tell whether the chain's pins are free")
