# SPDX-License-Identifier: GPL-2.0-only
"""The file, as spreadsheets and people save it"""

import csv
import io
import os
import random
import re

import pytest

CLEAN = "name,output,color\nTür 1,3,red\nBell,17,\n"
LEDS = {"panel:red:Tür 1": [3], "panel::Bell": [17]}

SAME = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "byte-order mark": "\N{BYTE ORDER MARK}" + CLEAN,
    "CR LF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN[:-1],
    "capitals": "NAME,Output,Colour\nTür 1,3,RED\nBell,17,\n",
    "padding": 'name , output, color\n "Tür 1", 3 , red\xa0\n\u200bBell ,17,\n',
    "empty rows": "\n,,\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "title": '"Panel" list, by name\nName,Ann\n' + CLEAN,
    "title with other signs": "sep=;\nPumps, doors, bells;;\n" + CLEAN.replace(",", ";"),
    "repeated header": CLEAN.replace("Bell", "Name,Output,Color\nBell"),
    "short rows": CLEAN.replace("17,", "17"),
    "other columns": '"Wire\n(mm)",output,pin,name,color,\n1,3,8,Tür 1,red,x\n"2\n3",17,6,Bell,,\n',
    "unused rows": CLEAN + ",3,mauve\n,none,\n,99,\n",
    "decimals": 'name;output;color\nTür 1;3,00;red\nBell;017.0;\n',
    "chip and out": "out,chip,name,color\n3,0,Tür 1,red\nOUT1,1,Bell,\n",
    "both kinds of number": "output,chip,out,name,color\n3,0,3,Tür 1,red\n,1,1,Bell,\n",
    "a chip's designator": "output,chip,name,color\n3,U1,Tür 1,red\n17,U2,Bell,\n",
    "a Mac's accents": CLEAN.replace("ü", "u\u0308"),
    "line break in a name": CLEAN.replace("Tür 1", '"Tür \r\n1"'),
    "no-break space": CLEAN.replace("Tür 1", "Tür\xa01"),
}

REFUSED = {
    "Windows-1252": (CLEAN.encode("cp1252"), 'list.csv is not text in UTF-8.*"CSV UTF-8"'),
    "UTF-16": (CLEAN.encode("utf-16"), "not text in UTF-8"),
    "UTF-16 without a mark": ("name,output\na,1\n".encode("utf-16-le"), "not text in UTF-8"),
    "xlsx": (b"PK\x03\x04\x14\x00\x06\x00", "not text in UTF-8"),
    "empty": ("", 'no header with a column "name"'),
    "no header": ("Bell,3\n", 'no header with a column "name"'),
    "no names": ("name,output\n,3\n", "no row with a name"),
    "no numbers": ("Title\nname,out\nBell,3\n", 'list.csv:2: the header needs "output"'),
    "pin": ("name,pin\nBell,5\n", 'list.csv:1: does "pin" mean the n of OUTn, or .*"output"'),
    "chip and pin": ("name,chip,Pin\nBell,0,5\n", 'does "pin" mean.*call the column "out"'),
    "a column twice": ("name,output,Name\na,1,b\n", 'two columns are called "name"'),
    "open quote": ('output,name\n1,a\n2,"b\n3,c\n', "list.csv:3: .*begins with a quote"),
    "two open quotes": ('output,name\n1,"a\n2,"b\n', "list.csv:2: .*begins with a quote"),
    "comma in a name": ("output,name\n1,Door, front\n", "list.csv:2: .*comma needs quotes"),
}


@pytest.mark.parametrize("form", SAME)
def test_gives_the_same_leds(names, form):
    assert names(SAME[form], first=0) == LEDS
    assert not names.notes


@pytest.mark.parametrize("form", REFUSED)
def test_names_the_cause(names, form):
    content, cause = REFUSED[form]
    assert re.search(cause, names.refusal(content))


def test_notes_a_column_that_is_nearly_ours(names):
    assert names("name,output,LED Colour,Triggers\na,0,red,timer") == {"panel::a": [0]}
    assert re.findall('csv:1: .*"(.*)" is ignored.*"(.*)"', names.notes) == [
        ("led color", "color"), ("triggers", "trigger")]
    names("name,output,color,Wire colour\na,0,red,black")
    assert not names.notes


def test_takes_random_lists_in_any_form(names):
    """The lines that it names are the file's, whatever stands above them."""
    draw = random.Random(os.environ.get("SEED", "1"))
    for _ in range(300):
        texts = {n: f"{n}{''.join(draw.choices(',;é x' + chr(34), k=draw.randrange(6)))}."
                 for n in draw.sample(range(32), draw.randint(1, 32))}
        titles = draw.sample(["Name", "chip", "OUT", "notes"], 4)
        file = io.StringIO()
        writer = csv.writer(file, delimiter=draw.choice(",;\t"),
                            quoting=draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
        writer.writerows([["A title, or; two\nlines"]] * draw.randrange(3) + [titles])
        first = draw.randrange(2)

        def write(name, n):
            cells = {"Name": name, "chip": n // 16 + first, "OUT": n % 16 + first,
                     "notes": draw.choice(["", "a\nb", '5"'])}
            writer.writerow(cells[title] for title in titles)

        for n, text in texts.items():
            write(text, n)
            writer.writerows([[]] * draw.randrange(2))
        assert names(file.getvalue(), first) == {f"panel::{text}": [n] for n, text in texts.items()}

        line = file.getvalue().count("\n") + 1
        write("again", draw.choice(list(texts)))
        said = names.refusal(file.getvalue(), first=first)
        assert re.findall("csv:([0-9]+)", said) == [str(line)]
