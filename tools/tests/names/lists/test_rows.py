# SPDX-License-Identifier: GPL-2.0-only
"""What the rows mean, and those that are wrong"""

import re
from dataclasses import replace

import pytest
from stp16dp05.names.target import Target

HEADER = "name,output,color,trigger\n"

# The last row of each is wrong.
WRONG = {
    "output twice": ("a,3\nb,3", "line 2 has the same output: chip 0, OUT3, pin 8"),
    "past the end": ("a,32", "output 32 is past the chain's end, which is 31, since config.txt:9"),
    "no output": ("a,", '"a" has no output'),
    "negative": ("a,-1", 'output "-1" is not a whole number'),
    "fraction": ("a,1.5", "not a whole number"),
    "thousand or one": ("a,1.000", "not a whole number"),
    "huge": ("a," + "9" * 5000, "not a whole number"),
    "unknown color": ("a,0,Mauve", 'color "Mauve" is unknown.*white, red'),
    "rgb on one output": ("a,0,RGB", 'give "a" a row for each'),
    "name twice": ("Spare,0\nSpare,1", '"Spare" is on line 2 too'),
    "same color": ("a,0,red\na,1,green\na,2,green", '"a" is on line 3 too'),
    "first without color": ("a,0\na,1,red", "on line 2 too"),
    "second without color": ("a,0,red\na,1", "on line 2 too"),
    "two triggers": ("a,0,red,timer\na,1,blue,heartbeat", 'has the trigger "timer" already'),
    "too long": ("x" * 57 + ",0", "has 64 bytes, and sysfs takes 63"),
    "too long with its color": ("x" * 54 + ",0,red", "has 64 bytes"),
    "too long in bytes": ("é" * 29 + ",0", "has 65 bytes"),
    "same in sysfs": ("a/b,0\na!b,1", 'line 2 gives "panel::a!b" too'),
    "a numbered one's name": ("indicator-5,0", "an output that stays numbered"),
    "control character": ("a\x1b[2J,0", "has a control character"),
}


@pytest.mark.parametrize("kind", WRONG)
def test_names_the_wrong_row(names, kind):
    rows, cause = WRONG[kind]
    line, = [line for line in names.refusal(HEADER + rows).split("\n") if ".csv:" in line]
    assert re.match(f"list.csv:{rows.count(chr(10)) + 2}: .*{cause}", line)


def test_names_every_wrong_row_at_once(names):
    said = names.refusal(f"Title\n\n{HEADER}{'x' * 60},0\nb,1,mauve\ngood,2\nc,1\nd,99\ngood,5\n")
    assert re.findall("csv:([0-9]+)", said) == ["4", "5", "7", "8", "9"]


def test_takes_names_that_just_fit(names):
    assert [len(name) for name in names(f"{HEADER}{'x' * 56},0")] == [63]
    assert names(f"{HEADER}indicator-5,0\nindicator-0,5\nindicator-32,1")
    assert names(f"{HEADER}indicator-5,0", is_only=True)
    assert "has 64 bytes" in names.refusal(f"{HEADER}{'x' * 47},0,red\n{'x' * 47},1,blue")


def test_joins_colors_in_the_order_of_the_rows(names):
    rows = "a,9,blue\nb,1,red\na,2,red\nb,0,green,timer\na,30,white\na,4,green"
    assert names(HEADER + rows) == {"panel:rgb:a": [9, 2, 30, 4], "panel:multicolor:b": [1, 0]}
    assert [led.trigger for led in names.leds] == ["", "timer"]


def test_notes_a_multicolor_led_that_a_slip_has_split(names):
    assert len(names(f"{HEADER}Status,0,red\nstatus.,1,green\nA,2\na,3")) == 4
    assert re.fullmatch('note: list.csv:3: "status." and "Status" are two LEDs.*', names.notes)


def test_notes_a_name_in_merged_cells(names):
    rows = "a,0,red\n,1,green\n,2,blue\nb,3,red\n,4,Red\nc,5\n,6,blue"
    assert names(HEADER + rows) == {"panel:red:a": [0], "panel:red:b": [3], "panel::c": [5]}
    assert re.fullmatch('note: list.csv:3: .*skipped.*a color of "a".*', names.notes)


def test_counts_from_1(names):
    assert names("name,output\na,1\nb,32", first=1) == {"panel::a": [0], "panel::b": [31]}
    assert names("name,chip,out\na,1,1\nb,2,16\nc,2,Out 0", first=1) == {
        "panel::a": [0], "panel::b": [31], "panel::c": [16]}
    assert not names.notes
    assert "output is 0, but --from" in names.refusal("name,output\na,0", first=1)
    assert "write OUT0" in names.refusal("name,chip,out\na,1,0", first=1)


def test_says_when_the_numbers_look_as_if_they_count_from_1(names):
    for rows in "name,output\na,1\nb,7", "name,chip,out\na,1,1", "name,chip,out\na,1,OUT0":
        names(rows)
        assert "add --from 1" in names.notes
        names(rows, first=0)
        assert not names.notes

    assert "add --from 1" in names.refusal("name,output\na,32")
    assert "add --from 1" in names.refusal("name,chip,out\na,2,16")
    names("name,chip,out\na,1,0")
    assert '"chip" looks as if it counts from 1, but "out" from 0' in names.notes
    for rows in "name,output\n,0\na,1", "name,output\na,7":
        names(rows)
        assert not names.notes


def test_refuses_an_output_that_counts_on_each_chip(names):
    said = names.refusal("name,chip,output\na,0,0\nb,1,5")
    assert "list.csv:3: output 5 has chip 0, not 1" in said
    said = names.refusal("name,chip,output\na,U1,0\nb,U1,1\nc,U2,5")
    assert re.search('list.csv:4: its output is on the same chip as line 2.*"U1"', said)
    assert "output 1 has out 1, not 0" in names.refusal("name,output,out\na,1,OUT0")
    assert 'call the column "out"' in names.refusal("name,output\na,OUT3")


def test_goes_by_the_chains_part_and_length(names):
    assert "out 16 is past the end of a chip" in names.refusal("name,chip,out\na,0,16")
    assert "chip 2 is past the chain's end" in names.refusal("name,chip,out\na,2,0")

    names.chain = replace(names.chain, part="stap08dp05")
    assert names("name,chip,out\na,1,7") == {"panel::a": [15]}
    assert "which is 7" in names.refusal("name,chip,out\na,0,8")

    names.chain = Target()
    assert names("name,output\na,1023") == {"stp16dp05::a": [1023]}
    assert "the longest chain" in names.refusal("name,output\na,1024")


def test_spells_triggers_as_the_kernel_does(names):
    names.chain = replace(names.chain, label="Panel")
    names(f"{HEADER}a,0,,Heartbeat\nb,1,,panel-FLASH-slow\nc,2,,None\nd,3,,Fault")
    assert [led.trigger for led in names.leds] == ["heartbeat", "Panel-flash-slow", "",
                                                   "Panel-fault"]
    assert not names.notes


@pytest.mark.parametrize("given, note", [
    ("hartbeat", 'no trigger "hartbeat", so it may do nothing; did you mean "heartbeat"?'),
    ("BAT9-Full", 'no trigger "BAT9-Full"'),
    ("stp16dp05-flash-slow", 'for this chain\'s own, write "flash-slow"'),
])
def test_notes_an_unknown_trigger_once(names, given, note):
    names(f"{HEADER}a,0,,{given}\nb,1,,{given}")
    assert names.leds[0].trigger == given
    assert re.fullmatch(f"note: list.csv:2: .*{re.escape(note)}.*", names.notes)
