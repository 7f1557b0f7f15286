# SPDX-License-Identifier: GPL-2.0-only
"""Characters that come with a paste from a web page or a word processor, and worse ones"""

import pytest
from rig import AUDIO_OFF, ON_GPIOS, OURS
from stp16dp05.facts import gather
from stp16dp05.output import format_listing

TWO = f"{OURS},chips=2"


@pytest.mark.parametrize("line, cured, named", [
    (f"{TWO}\xa0", TWO, "Column 28 has U+00A0, no-break space"),
    (f"{TWO}\xa0,leds=20", f"{TWO},leds=20", "Column 28 has U+00A0"),
    (f"{TWO}\xa0# LEDs", TWO, "Column 28 has U+00A0"),
    (f"{OURS},\xa0chips=2", TWO, "Column 21 has U+00A0"),
    (f"\xa0\xa0{TWO}", TWO, "Column 1 has U+00A0"),
    (f"{OURS}\u200b,chips=2", TWO, "Column 20 has U+200B, zero width space"),
    (f"{OURS},chi\xadps=2", TWO, "Column 24 has U+00AD, soft hyphen"),
    (f"{OURS}\u2013gpio", ON_GPIOS, "Column 20 has U+2013, en dash"),
    (f"{OURS}\uff0cchips\uff1d\uff12", TWO, "Column 20 has U+FF0C, fullwidth comma"),
    (f"{OURS},label=\u201ca b\u201d", f"{OURS},label=a b", "Column 27 has U+201C"),
    (f"{OURS},label=K\xfcche\xa0", f"{OURS},label=K\xfcche", "Column 32 has U+00A0"),
    (f"{OURS},label=a\xa0# mine", f"{OURS},label=a", "Column 28 has U+00A0"),
    (f"{TWO}\udca0", TWO, "Column 28 has the byte 0xA0"),
    (f"{TWO}\r\r", TWO, "Column 28 has U+000D"),
    (f"{TWO}\x1a", TWO, "Column 28 has U+001A"),
    (f"{OURS}\ndtparam=chips=2\u202f", OURS, "Column 16 has U+202F"),
    (f"{OURS},speed=1\u202f000\u202f000", f"{OURS},speed=1000000", "Column 28 has U+202F"),
])
def test_names_the_character_and_its_place(pi, line, cured, named):
    pi.boot_with(line, *AUDIO_OFF)
    pi.says(1, f"FAIL  *{named}")
    pi.never_said("octal")
    pi.follow()
    pi.ends_as(cured)


@pytest.mark.parametrize("line, pattern", [
    ("dtparam=audio=off\xa0", "Column 18 has U+00A0"),
    ("dtparam=audio=off # for the LEDs", "comment needs a line"),
    ("dtparam=audio = off", "spaces"),
    ("dtparam=audio=OFF", "lower case"),
])
def test_names_the_flaw_in_the_line_for_audio(pi, line, pattern):
    pi.boot_with(OURS, "dtoverlay=", line)
    pi.says(1, f"analogue audio is on*config.txt:11*{pattern}")
    pi.follow()


@pytest.mark.parametrize("label", ["K\xfcche", "K\udcfcche", "Nord\u2013S\xfcd", "\u6771\u4eac",
                                   "Bob\u2019s", "m\xb2", "\u6771\u3000\u4eac", "a\u200cb"])
def test_leaves_a_label_as_it_is(pi, label):
    pi.passes(f"{OURS},label={label}")


def test_takes_any_character_in_a_comment(pi):
    pi.passes("# \x1b[2J\xa0\udcff", OURS)


def test_gives_no_line_to_paste_that_it_cannot_print(pi):
    pi.asks(r"config.txt:9 has \xfc*UTF-8", f"{OURS},label=K\udcfcche,chips=08")


@pytest.mark.parametrize("control, shown", [("\x1b", r"\x1b"), ("\x9b", r"\x9b"),
                                            ("\u202e", r"\u202e"), ("\udc9b", r"\x9b")])
def test_makes_control_characters_visible(pi, control, shown):
    pi.write(f"my{control}.txt", f"{OURS},label=a{control}b\ndtoverlay=fan,pin=25\n")
    pi.boot_with(f"include my{control}.txt", f"[{control}]", f"dtoverlay=x{control},y{control}=1")
    pi.run()
    said = pi.said + format_listing(gather(pi.system()))
    assert f"my{shown}.txt:1" in said and f"[{shown}]" in said
    assert all(line.isprintable() for line in said.split("\n"))
