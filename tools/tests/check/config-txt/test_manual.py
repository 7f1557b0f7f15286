# SPDX-License-Identifier: GPL-2.0-only
"""The manual's examples for config.txt, on every tree of every model and kernel"""

import re
import textwrap

from rig import AUDIO_OFF, OURS, TOP

PAGE = (TOP / "Documentation/leds/stp16dp05/raspberry-pi.rst").read_text()
EXAMPLES = [textwrap.dedent(block) for block in re.findall(r":: ini\n\n((?:   .*\n)+)", PAGE)]


def has_nothing_to_say(pi, *lines):
    pi.boot_with("[all]", *lines)
    pi.has_no_complaint()


def test_takes_each_example(any_tree):
    assert len(EXAMPLES) == PAGE.count(":: ini") > 0
    for example in EXAMPLES:
        has_nothing_to_say(any_tree, example, *AUDIO_OFF[1:])
        # For a parameter that the firmware skips, dtapply would drop the overlay.
        assert "of stp16dp05" not in " ".join(any_tree.booted.skipped)


def test_takes_the_second_releases_lines(any_tree):
    has_nothing_to_say(any_tree, f"{OURS},chips=2", "dtparam=audio=off")
