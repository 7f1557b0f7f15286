# SPDX-License-Identifier: GPL-2.0-only
"""The files, the user and the network that a program has."""

import os
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from simulator import CHAIN, LED, NO_SCANS, TOP, output, prompt, refusal, start

# The simulator goes by the numbers that it sees, so this is as good as another user.
AS_A_USER = ["unshare", "--user", "--map-user=1234", "--map-group=1234"] if not os.getuid() else []


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outside") / "it's a, b: $c"
    folder.mkdir()
    (folder / "out").symlink_to(folder.parent)
    return folder


@pytest.fixture(scope="module")
def sh(folder):
    if subprocess.run([*AS_A_USER, "true"]).returncode:
        pytest.skip("it needs a user other than root, or user namespaces")
    with prompt(folder, before=AS_A_USER) as shell:
        yield shell


def test_it_starts_in_the_folder_and_shares_it_both_ways(sh, folder):
    assert sh("pwd") == str(folder)
    for text in "one", "another":
        (folder / "given").write_text(text)
        sh("cp given taken")
        assert (folder / "taken").read_text() == text


@pytest.mark.parametrize("place", ["/etc", "/usr/lib", f"'{TOP}'", "/run/sim/tools", "..", "out"])
def test_no_other_file_of_the_hosts_can_be_written(sh, folder, place):
    sh.attempt(f"sudo touch {place}/written-in-the-simulator")
    for real in "/etc", "/usr/lib", TOP, TOP / "tools", folder.parent:
        assert not Path(real, "written-in-the-simulator").exists()
    if place.startswith("/"):
        assert "Read-only" in sh.attempt(f"LC_ALL=C sudo touch {place}/x")[1]


def test_tmp_shows_the_hosts_files_but_keeps_its_writes(sh):
    with tempfile.NamedTemporaryFile("w+", dir="/tmp") as file:
        print("host", file=file, flush=True)
        assert sh(f"echo guest >>{file.name}; cat {file.name}") == "host\nguest"
        assert Path(file.name).read_text() == "host\n"


def test_the_user_has_a_pis_rights(sh):
    assert sh("id -u") != "0"
    assert sh("sudo id -u; sudo -u nobody id -un; sudo -E A=b sh -c 'echo $A'") == "0\nnobody\nb"
    assert sh.attempt("sudo --wrong true")[0] == 1

    sh(f"{NO_SCANS}; echo 255 >{LED}-2/brightness; echo 100 >{CHAIN}/dimmer")
    assert sh.light("1-2") == [0, 100]
    assert sh.attempt(f"echo add >{CHAIN}/uevent")[0] == 1
    sh(f"echo add | sudo tee {CHAIN}/uevent")
    sh(f"cd {LED}-3; echo timer >trigger; timeout 60 sh -c 'until echo 9 >delay_on; do :; done'")


def test_a_program_that_was_compiled_there_keeps_its_registers(sh):
    sh(f"gcc -pthread -O2 -o /tmp/registers '{TOP}/tools/tests/rigs/registers.c'")
    assert sh("for on in switch signal fault; do /tmp/registers $on; echo $?; done") == "0\n0\n0"


def test_numpy_computes_as_on_the_host(sh, folder):
    (folder / "gamma.py").write_text(
        "import hashlib, numpy\n"
        "table = (numpy.arange(1 << 20) / (1 << 20)) ** 2.2 * 255\n"
        "print(hashlib.md5(table.round().tobytes()).hexdigest())\n")
    assert sh("python3 gamma.py") == \
        subprocess.check_output(["python3", folder / "gamma.py"], text=True).strip()


def test_it_has_loopback_and_no_other_network(sh):
    assert sh("""python3 -c 'if True:
        import socket
        server = socket.create_server(("localhost", 1883))
        socket.create_connection(("localhost", 1883)).sendall(b"on")
        print(server.accept()[0].recv(9), socket.if_nameindex())'""") == "b'on' [(1, 'lo')]"


def test_time_is_the_hosts(sh):
    before, there, after = (float(text) for text in (
        subprocess.check_output(["date", "+%s.%N"]), sh("sleep 0.5; date +%s.%N"),
        subprocess.check_output(["date", "+%s.%N"])))
    assert before + 0.4 < there < after + 0.1


def test_the_hosts_network_is_an_option_both_ways(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with socket.create_server(("127.0.0.1", 0)) as broker:
        (tmp_path / "relay.py").write_text(
            "import socket\n"
            f"server = socket.create_server(('', {port}))\n"
            "print('up', flush=True)\n"
            "word = server.accept()[0].recv(9)\n"
            f"socket.create_connection(('host', {broker.getsockname()[1]})).sendall(word * 2)\n"
            "input()\n")
        with start(tmp_path, "NET=host", f"PORTS={port}", "RUN=python3 relay.py") as process:
            assert process.stdout.readline() == b"up\n"
            with socket.create_connection(("127.0.0.1", port)) as client:
                client.sendall(b"on")
                broker.settimeout(120)
                assert broker.accept()[0].recv(9) == b"onon"
            process.communicate(b"\n")
        assert process.returncode == 0

        busy = broker.getsockname()[1]
        said = refusal(tmp_path, "NET=host", f"PORTS={busy}")
        assert f"PORTS has {busy}, which is in use" in said


def test_a_program_in_tmp_has_its_folder(tmp_path):
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        assert output(Path(folder), "RUN=echo kept >file; ls") == "file\n"
        assert Path(folder, "file").read_text() == "kept\n"
