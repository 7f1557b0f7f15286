# SPDX-License-Identifier: GPL-2.0-only
"""The headphone jack and HDMI's sound"""

import re

from rig import AUDIO_OFF, BOOT, OURS


def sound(pi):
    """Whether the jack and the jack's driver's HDMI are on"""
    options = dict(re.findall(r"enable_(\w+)=(.)", " ".join(pi.booted.bootargs)))
    return int(options["headphones"]), int(options["hdmi"])


def test_names_analogue_audio(each_pi):
    pi = each_pi
    pi.boot_with(f"{OURS},no_pwm")
    pi.has_no_complaint()
    pi.boot_with(OURS, "dtoverlay=", "dtparam=audio=off", "dtparam=audio=on")
    if pi.is_pi5:
        pi.has_no_complaint()
        return

    pi.says(1, "analogue audio is on*see config.txt:12: dtparam=audio*silences the headphone jack")
    pi.never_said("HDMI")
    pi.follow()
    pi.boot_with(OURS)
    pi.write("/etc/modprobe.d/quiet.conf", "blacklist snd_bcm2835\n")
    pi.has_no_complaint()


def test_notes_audio_off_in_the_displays_scope(pi):
    pi.boot_with("dtparam=audio=off", OURS, "dtparam=audio=off")
    pi.says(0, "config.txt:9: dtparam=audio=off goes to vc4-kms-v3d")


def test_keeps_the_jack_that_an_overlay_wants(pi):
    pi.turns_into(f"{OURS},enable_pin=18,no_pwm",
                  "GPIO12 is both OE*see config.txt:9: dtoverlay=audremap*on or off",
                  "dtoverlay=audremap", OURS)
    assert sound(pi) == (1, 0)


def test_keeps_the_jack_that_the_command_line_wants(pi):
    pi.write("cmdline.txt", "snd_bcm2835.enable_headphones=1\n")
    pi.turns_into(f"{OURS},no_pwm", f"used by analogue audio; see {BOOT}/cmdline.txt", OURS)


def test_says_how_to_keep_hdmi_sound(pi):
    pi.stock = ["dtparam=audio=on"]
    pi.boot_with(OURS)
    pi.says(1, "analogue audio is on*HDMI sound goes too")
    pi.boot_with("[all]", OURS, *AUDIO_OFF[1:])
    pi.says(0, "note  config.txt:5: dtparam=audio=off*HDMI sound goes too. To keep it"
               f"*no audio=off*{BOOT}/cmdline.txt")

    pi.write("cmdline.txt", re.search(r"snd_bcm2835\S*", pi.said)[0])
    pi.boot_with(OURS)
    pi.has_no_complaint()
    assert sound(pi) == (0, 1)
