# SPDX-License-Identifier: GPL-2.0-only
"""Starts User-Mode Linux, and ends it."""

from __future__ import annotations

import grp
import json
import os
import resource
import shlex
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Iterator

from stp16dp05.sysfs import Lamp

from . import HERE, Failure, network
from .link import Job, Link, Probe
from .settings import Settings
from .tree import Tree

MEMORY_MIB = 1024

# UML would time its delay loop as it boots, and on a busy host find it far too slow. Then each
# delay is too short for the chips. This is 12 loops a nanosecond, so none is.
LOOPS_PER_JIFFY = 120_000_000

# In /proc/PID/stat, counted from the field after the name
STAT_PROCESSOR = 36


def gpio_group() -> int:
    """That of this machine, or else a free number"""
    groups = {group.gr_name: group.gr_gid for group in grp.getgrall()}
    return groups.get("gpio", max(set(range(1000)) - set(groups.values())))


def _files_for_init(settings: Settings, tree: Tree, job: Job) -> dict[str, str]:
    variables = {"FOLDER": settings.folder, "TOOLS": HERE.parent, "HOST_NAME": socket.gethostname()}
    files = {
        "settings": "".join(f"{name}={shlex.quote(str(value))}\n"
                            for name, value in variables.items()),
        "job.json": json.dumps(job),
        "chain.json": json.dumps(tree.chain),
        "group": f"gpio:x:{gpio_group()}:\n" + os.fsdecode(Path("/etc/group").read_bytes()),
    }
    return {**files, **network.files_for_init()} if settings.has_network else files


def _make_initrd(work: Path, base: str, files: dict[str, str]) -> None:
    (work / "start").mkdir()
    (work / "start").chmod(0o755)
    for name, text in files.items():
        (work / "start" / name).write_bytes(os.fsencode(text))
        (work / "start" / name).chmod(0o644)

    # The kernel unpacks one archive after the other.
    shutil.copy(base, work / "initrd")
    with open(work / "initrd", "ab") as initrd:
        paths = "".join(f"start/{name}\n" for name in ["", *files])
        subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"], cwd=work,
                       input=paths.encode(), stdout=initrd, check=True)


def _place_for_memory(work: Path) -> Path:
    """UML keeps it in a file, and runs programs from there. A container's /dev/shm cannot."""
    shm = os.statvfs("/dev/shm")
    will_do = shm.f_bavail * shm.f_frsize >= MEMORY_MIB << 20 and not shm.f_flag & os.ST_NOEXEC
    return Path("/dev/shm") if will_do else work


def _set_up_process() -> None:
    # UML and its programs take turns, up to three times as fast if no turn wakes another CPU.
    # A new process is on the CPU that had the least to do.
    cpu = Path("/proc/self/stat").read_text().rpartition(")")[2].split()[STAT_PROCESSOR]
    os.sched_setaffinity(0, {int(cpu)})

    # Each of the host's files that is open in the simulated system is open in UML.
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _end(uml: subprocess.Popen[bytes]) -> None:
    """Its programs are processes in its group, which it tidies away itself if it can."""
    uml.terminate()
    try:
        uml.wait(timeout=1)
    except subprocess.TimeoutExpired:
        os.killpg(uml.pid, signal.SIGKILL)
        uml.wait()


def _wait_for_probe(link: Link) -> Probe:
    while not (messages := link.receive()):
        pass
    (_, body), = messages
    is_bound, log, lamps = json.loads(body)
    if not is_bound:
        raise Failure("the driver has not taken the chain as OVERLAY or NAMES describes it:",
                      *(log or ["It was never asked, so look at its compatible and its status."]))
    return Probe(is_bound, log, [Lamp(*lamp) for lamp in lamps])


@contextmanager
def boot(work: Path, settings: Settings, tree: Tree, job: Job) -> Iterator[tuple[Link, Probe]]:
    built = subprocess.run([HERE / "prepare.sh", "build"], stdin=subprocess.DEVNULL,
                           stdout=subprocess.PIPE, check=True)
    kernel, initrd = os.fsdecode(built.stdout).splitlines()
    _make_initrd(work, initrd, _files_for_init(settings, tree, job))
    (work / "board.dtb").write_bytes(tree.blob)

    (its_reader, our_writer), (our_reader, its_writer) = os.pipe(), os.pipe()
    # Relative paths, since the kernel's command line takes no spaces
    arguments = [f"mem={MEMORY_MIB}M", "initrd=initrd", "dtb=board.dtb", "uml_dir=.", "quiet",
                 "oops=panic", f"lpj={LOOPS_PER_JIFFY}", "con=null", "con0=null,fd:1",
                 f"con1=fd:{its_reader},fd:{its_writer}"]

    with ExitStack() as stack:
        if settings.has_network:
            arguments.append(stack.enter_context(network.serve(work)))

        console = stack.enter_context(tempfile.TemporaryFile())
        uml = subprocess.Popen([kernel, *arguments], cwd=work, stdin=subprocess.DEVNULL,
                               stdout=console, stderr=console, start_new_session=True,
                               pass_fds=(its_reader, its_writer), preexec_fn=_set_up_process,
                               env={"TMPDIR": str(_place_for_memory(work))})
        stack.callback(_end, uml)
        os.close(its_reader)
        os.close(its_writer)

        try:
            link = Link(our_reader, our_writer)
            probe = _wait_for_probe(link)
            for port in settings.ports:
                network.forward(work, port)
            # Now, so that not even SIGKILL leaves it behind
            shutil.rmtree(work)
            yield link, probe
        except EOFError:
            console.seek(0)
            last_words = os.fsdecode(console.read()).splitlines()[-50:]
            raise Failure("the simulated system has stopped. Its console ends with:", *last_words)
