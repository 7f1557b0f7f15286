# SPDX-License-Identifier: GPL-2.0-only
"""What a person sees, and what is left of the terminal afterwards."""

import random
import termios

import pytest

from simulator import CHAIN, LED, SEED, make
from terminal import Terminal

BARS = "▁▂▃▄▅▆▇"
LIST = ("name,output,color\nRun,0,green\nStop,1,red\n日本語の名前,2,\n"
        "Mix,4,red\nMix,5,green\nMix,6,blue\n")


def lamp(terminal, output):
    """In the widest of the layouts"""
    return terminal.screen.buffer[1 + output // 16][7 + 4 * (output % 16)]


def rgb(cell):
    return tuple(bytes.fromhex(cell.fg))


def is_as_it_was(terminal):
    screen = terminal.screen
    return (termios.tcgetattr(terminal.device) == terminal.first_mode and not screen.cursor.hidden
            and screen.margins in (None, (0, screen.lines - 1))
            and screen.cursor.attrs == screen.default_char)


@pytest.fixture(scope="module")
def terminal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("panel")
    (folder / "list.csv").write_text(LIST)
    with Terminal(make("CHIPS=2", "NAMES=list.csv"), folder) as terminal:
        terminal.wait_for("\nsim:")
        yield terminal


def test_levels_colours_and_names(terminal):
    terminal.type(f"echo ff5500 00 ff3800 00 {'00' * 8} 01 55 aa ff {'00' * 12} >{CHAIN}/frame\r")
    terminal.wait_until(lambda: [lamp(terminal, n).data for n in range(16, 21)] == [*"▁▃▅▇·"])
    terminal.watch(1)

    greys = [rgb(lamp(terminal, output)) for output in range(16, 20)]
    assert greys == sorted(set(greys)) and all(len(set(grey)) == 1 for grey in greys)
    assert rgb(lamp(terminal, 0)) == (0, 255, 0)
    assert rgb(lamp(terminal, 1)) == pytest.approx((185, 0, 0), abs=12)
    assert rgb(lamp(terminal, 4)) == rgb(lamp(terminal, 5)) == pytest.approx((255, 128, 0), abs=12)
    assert terminal.text().split("\n")[3].split() == \
        ["▇▇", "Run", "▃▃", "Stop", "·", "日本語の名前", "▇▇", "Mix"]


def test_it_shows_the_light_and_not_what_sysfs_says(terminal):
    terminal.type(f"echo 255 >{LED}-30/brightness; sim break 31\r")
    terminal.wait_until(lambda: lamp(terminal, 30).data + lamp(terminal, 31).data == "▇X")
    terminal.type(f"sim break oe; echo says $(<{LED}-30/brightness)\r")
    terminal.wait_for("says 255")
    terminal.wait_for("cut: OE ── broken: 31")
    terminal.wait_until(lambda: lamp(terminal, 30).data == "·")
    terminal.type("sim mend\r")
    terminal.wait_until(lambda: lamp(terminal, 30).data + lamp(terminal, 31).data == "▇·")


def test_a_program_has_the_rows_below_the_picture(terminal):
    terminal.type(r"printf '\ec\e[r\e[2J\e[H\e[3'; sleep 0.2; printf '2mtop\xc3'; sleep 0.2; "
                  r"printf '\xa9\e[m\e[3;1H'; stty size" "\r")
    terminal.wait_for("19 80")
    terminal.wait_for("2 simulated chips")
    assert terminal.text().split("\n")[5:8] == ["topé", "", "19 80"]

    terminal.type("seq 100\r")
    terminal.wait_for("\n100\n")
    assert "2 simulated chips" in terminal.text().split("\n")[4]


def test_ctrl_c_at_the_prompt_ends_only_the_command(terminal):
    terminal.type("sh -c 'echo sleep$((1))ng; exec sleep 1000'\r")
    terminal.wait_for("sleep1ng")
    terminal.type("\x03")
    terminal.wait_for("^C\nsim:")
    terminal.type("echo status $?\r")
    terminal.wait_for("status 130")


def test_it_follows_the_terminals_size(terminal):
    terminal.resize(40, 12)
    terminal.wait_until(lambda: "2 simulated chips" in "".join(terminal.screen.display[:7])
                        and "15" not in terminal.screen.display[0])
    terminal.type("clear; stty size\r")
    terminal.wait_for("7 40")


def test_the_prompt_ends_with_exit(terminal):
    terminal.type("false; exit\r")
    assert terminal.wait_for_end() == 0
    assert is_as_it_was(terminal)


@pytest.mark.parametrize("trap", ["", "trap '' INT;"])
def test_ctrl_c_ends_a_program_and_leaves_the_terminal_as_it_was(tmp_path, trap):
    command = f"RUN={trap} read -r word; printf '\\e[?25l\\e[31m%s' ${{word^^}}; sleep 1000"
    with Terminal(make(command), tmp_path) as terminal:
        terminal.wait_for("1 simulated chip")
        terminal.type("typed\r")
        terminal.wait_for("TYPED")
        terminal.type("\x03")
        assert terminal.wait_for_end() != 0
        assert is_as_it_was(terminal)


def test_doubts_about_the_list_and_the_overlay_stay_in_view(tmp_path):
    (tmp_path / "list.csv").write_text("name,output,trigger\nA,0,hearbeat\n")
    (tmp_path / "my.dts").write_text("/dts-v1/; /plugin/; &stp16dp05_chain { st,num-led = <5>; };")
    with Terminal(make("NAMES=list.csv", "OVERLAY=my.dts", "RUN=echo ran"), tmp_path, 200) as shown:
        assert shown.wait_for_end() == 0
        below = shown.text().partition("simulated chip")[2]
    assert 'did you mean "heartbeat"?' in below and "st,num-led" in below and "ran" in below
    assert "diagnostics" not in below


def test_the_last_light_and_all_output_stay(tmp_path):
    with Terminal(make(f"RUN=seq 100; echo 255 >{LED}-0/brightness"), tmp_path) as terminal:
        assert terminal.wait_for_end() == 0
        past = ["".join(row[column].data for column in range(12)).strip()
                for row in terminal.screen.history.top]
        lines = [line for line in past + terminal.text().split("\n") if line]
    assert lines[-100:] == [str(number) for number in range(1, 101)]
    assert any(line.startswith("0+ ▇▇▇") for line in lines[:-100])


def test_64_chips_fit_and_stand_still_through_scans(tmp_path):
    levels = random.Random(SEED).choices(range(0, 256, 85), k=1024)
    wanted = ["·▃▅▇"[level // 85] for level in levels]
    command = (f"RUN=echo {bytes(levels).hex()} >{CHAIN}/frame; "
               f"echo 1000 >{CHAIN}/scan_interval_ms; echo below; sleep 1000")

    def cells():
        return [terminal.screen.buffer[n // 64][6 + n % 64 + n % 64 // 16] for n in range(1024)]

    with Terminal(make("CHIPS=64", command), tmp_path) as terminal:
        terminal.wait_until(lambda: [cell.data for cell in cells()] == wanted)
        assert terminal.text().split("\n")[17] == "below"
        terminal.watch(2)

        changes, last = 0, cells()
        for _ in range(40):
            terminal.watch(0.05)
            changes += sum(cell != before for cell, before in zip(cells(), last))
            last = cells()
    # Look by look, half of the LEDs would change each time. A very busy host may move a few.
    assert changes < 1024 * 40 // 100
