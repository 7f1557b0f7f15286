# SPDX-License-Identifier: GPL-2.0-only
"""A wrong argument gets a line that names it, and nothing runs."""

from pathlib import Path

import pytest

from simulator import refusal

HEAD = "/dts-v1/;\n/plugin/;\n"
FILES = {
    "far.csv": "name,output\nDoor,40\n",
    "broken.dts": HEAD + "&stp16dp05_chain { label = ; };\n",
    "whole.dts": "/dts-v1/;\n/ { };\n",
    "gpio.dts": HEAD + "&stp16dp05_chain { latch-gpios = <&gpio 5 0>; };\n",
    "three.dts": HEAD + "&stp16dp05_chain { st,chain-length = <3>; };\n",
    "none.dts": HEAD + "&stp16dp05_chain { st,chain-length = <0>; };\n",
    "past.dts": HEAD + "&stp16dp05_chain { led@63 { reg = <99>; }; };\n",
    "part.dts": HEAD + '&stp16dp05_chain { compatible = "st,nope"; };\n',
    "text.dtbo": HEAD,
}


@pytest.mark.parametrize("arguments, message", [
    (["CHIPS=0"], 'CHIPS has "0"; give a number from 1 to 64'),
    (["CHIPS=65"], 'CHIPS has "65"'),
    (["CHIPS=four\x1b[2J"], r'CHIPS has "four\x1b[2J"'),
    (["CHIP=4"], "CHIP= is unknown; there are CHIPS, "),
    (["RUN=python3", "panel.py"], '"panel.py" stands alone; a command needs quotes'),
    (["NET=yes"], 'NET has "yes"'),
    (["PORTS=80"], "PORTS needs NET=host"),
    (["NET=host", "PORTS=8080,http"], 'PORTS has "http"'),
    (["KERNEL=5.4"], "no linux-source-5.4"),
    (["NAMES=$no.csv"], "cannot read NAMES=$no.csv"),
    (["NAMES=."], "cannot read NAMES=."),
    (["NAMES=far.csv", "CHIPS=2"], "far.csv:2: output 40 is past the chain's end, which is 31"),
    (["NAMES=far.csv", "NAMES_FLAGS=--from 2"], "NAMES_FLAGS takes --from and --only"),
    (["NAMES_FLAGS=--only"], "NAMES_FLAGS needs NAMES"),
    (["OVERLAY=no.dts"], "cannot read OVERLAY=no.dts"),
    (["OVERLAY=broken.dts"], "broken.dts:3."),
    (["OVERLAY=whole.dts"], "OVERLAY=whole.dts is no overlay on &stp16dp05_chain"),
    (["OVERLAY=text.dtbo"], "OVERLAY=text.dtbo is no compiled overlay"),
    (["OVERLAY=gpio.dts"], "OVERLAY=gpio.dts needs &gpio;"),
    (["OVERLAY=none.dts"], "OVERLAY=none.dts has a st,chain-length of 0"),
    (["OVERLAY=three.dts", "CHIPS=2"], "CHIPS is 2, but OVERLAY=three.dts has a st,chain-length"),
    (["OVERLAY=part.dts"], "its compatible and its status"),
    (["OVERLAY=past.dts"], "led@63: reg is 99"),
])
def test_it_is_named(tmp_path, arguments, message):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    said = refusal(tmp_path, *arguments)
    assert said.startswith("error: ") and message in said
    assert sorted(file.name for file in tmp_path.iterdir()) == sorted(FILES)


def test_a_folder_that_would_hide_the_system_is_refused():
    assert refusal(Path("/")).startswith("error: the simulator cannot start in /;")
