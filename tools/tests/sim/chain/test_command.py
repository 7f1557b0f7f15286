# SPDX-License-Identifier: GPL-2.0-only
"""The command "sim"."""

import pytest

from simulator import CHAIN, NO_SCANS, prompt

LIST = "name,output,color\nDoor,4,red\nDoor 2,5,\nMix,8,red\nMix,9,blue\n"


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    folder = tmp_path_factory.mktemp("command")
    (folder / "list.csv").write_text(LIST)
    with prompt(folder, "CHIPS=2", "NAMES=list.csv") as shell:
        shell(NO_SCANS)
        yield shell


@pytest.fixture
def sh(started):
    started(f"sim mend --scan; echo {'ff' * 32} >{CHAIN}/frame")
    assert verdict(started) == "ok"
    return started


def verdict(sh):
    return sh(f"cat {CHAIN}/diagnostics")


def dark(sh):
    return [output for output, level in enumerate(sh.light()) if level != 255]


def test_a_broken_led_is_dark_at_once_and_known_after_a_scan(sh):
    sh("sim break 0 17-18,31 Door stp16dp05:multicolor:Mix")
    assert (dark(sh), verdict(sh)) == ([0, 4, 8, 9, 17, 18, 31], "ok")
    sh("sim mend 17 Mix --scan")
    assert (dark(sh), verdict(sh)) == ([0, 4, 18, 31], "fault 0,4,18,31")
    sh("sim mend --scan")
    assert (dark(sh), verdict(sh)) == ([], "ok")


@pytest.mark.parametrize("wire, level", [("clk", 255), ("MOSI", 0), ("le", 255), ("OE", 0),
                                         ("sdo", 0)])
def test_each_wire_can_be_cut_and_mended(sh, wire, level):
    """The level is what output 0 gives once it has been told to go dark."""
    sh(f"sim break {wire}; echo 00{'ff' * 31} >{CHAIN}/frame")
    assert sh.light("0-1") == [level, 0 if wire in ("MOSI", "OE") else 255]
    sh("sim mend 1 --scan")
    assert verdict(sh).startswith("error ")

    sh(f"sim mend {wire} --scan")
    assert (dark(sh), verdict(sh)) == ([0], "ok")


def test_a_wrong_word_is_named_and_changes_nothing(sh):
    for words, message in [
        ("break 1 32", "there is no output 32; this chain has 0 to 31"),
        ("break 1 9-3", "9-3 runs backwards"),
        ("break 1 Dor", '"Dor" is no LED, and none of the wires CLK, SDI, LE, OE, SDO. '
                        'Did you mean "Door"?'),
        ("break MIX", 'Did you mean "Mix"?'),
        ("break 1 oe le", "only one wire can be cut at a time, and not LE and OE"),
        ("cut 1", "invalid choice: 'cut'"),
        ("light sdo", "SDO is a wire"),
        ("light --seconds 0", '"0" is no number from 0.01'),
    ]:
        status, said = sh.attempt(f"sim {words}")
        assert status != 0 and message in said
    assert dark(sh) == []
