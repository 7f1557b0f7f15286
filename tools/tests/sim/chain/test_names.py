# SPDX-License-Identifier: GPL-2.0-only
"""NAMES and OVERLAY give the LEDs that they would on a Pi."""

import subprocess

from simulator import CHAIN, NO_SCANS, TOP, output, prompt

LIST = "Name;Chip;Out;Color\r\nPump 1/2;1;2;red\r\nMix;3;3;green\r\nMix;3;1;red\r\nMix;3;2;blue\r\n"


def test_a_list_names_the_leds_and_gives_the_length(tmp_path):
    (tmp_path / "my list.csv").write_text(LIST, encoding="utf-8-sig")
    with prompt(tmp_path, "NAMES=my list.csv", "NAMES_FLAGS=--from 1 --only") as sh:
        assert sh("LC_ALL=C ls /sys/class/leds") == "stp16dp05:red:Pump 1!2\nstp16dp05:rgb:Mix"
        sh(NO_SCANS)
        sh("cd /sys/class/leds/*:Mix; echo 255 0 0 >multi_intensity; echo 90 >brightness")
        assert sh.light() == [0] * 34 + [90] + [0] * 13
        assert sh.light("Mix") == [90, 0, 0]

        sh("sim break 'Pump 1/2' --scan")
        status, text = sh.attempt("stp16dp05 status")
        assert status == 1 and "1     0    1    6  stp16dp05:red:Pump 1!2" in text


def test_the_example_overlay_applies_as_source_and_compiled(tmp_path):
    source = TOP / "dts/example-panel.dts"
    subprocess.run(["dtc", "-q", "-@", "-o", tmp_path / "panel.dtbo", source], check=True)
    for overlay in source, "panel.dtbo":
        assert output(tmp_path, f"OVERLAY={overlay}",
                      "RUN=cd /sys/class/leds; cat *:rgb:status/multi_index; sim light power") == \
            "red green blue\n255\n"


def test_an_overlay_sets_the_part_and_the_label_for_the_list(tmp_path):
    (tmp_path / "mine.dts").write_text(
        '/dts-v1/;\n/plugin/;\n&spi0 { stp16dp05@0 { compatible = "st,stp08dp05";\n'
        'label = "sign"; #daisy-chained-devices = <3>; }; };\n')
    (tmp_path / "list.csv").write_text("name,chip,out,trigger\nFault,2,1,fault\n")
    with prompt(tmp_path, "OVERLAY=mine.dts", "NAMES=list.csv") as sh:
        assert sh(f"cat {CHAIN}/diagnostics /sys/class/leds/sign::Fault/outputs") == "ok\n17"
        sh(f"{NO_SCANS}; sim break 23 --scan")
        assert sh.light() == [0] * 17 + [255] + [0] * 6
