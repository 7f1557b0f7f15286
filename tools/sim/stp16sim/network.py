# SPDX-License-Identifier: GPL-2.0-only
"""NET=host. slirp4netns plays a router, and makes the connections as an ordinary program."""

from __future__ import annotations

import json
import os
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from . import HERE, Failure

# slirp4netns's addresses, which guest/start has too
HOST = "10.0.2.2"
NAME_SERVER = "10.0.2.3"


def files_for_init() -> dict[str, str]:
    return {"resolv.conf": f"nameserver {NAME_SERVER}\n",
            "hosts": f"{HOST} host\n" + os.fsdecode(Path("/etc/hosts").read_bytes())}


def forward(work: Path, port: int) -> None:
    """From this machine's loopback. The router takes that only once the cable is plugged in."""
    request = {"execute": "add_hostfwd",
               "arguments": {"proto": "tcp", "host_addr": "127.0.0.1", "host_port": port,
                             "guest_port": port}}
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(work / "api"))
        connection.sendall(json.dumps(request).encode())
        connection.shutdown(socket.SHUT_WR)
        if "error" in json.load(connection.makefile()):
            raise Failure(f"PORTS has {port}, which is in use here, or is only for root")


@contextmanager
def serve(work: Path) -> Iterator[str]:
    """Gives the kernel's argument for its end of the cable."""
    subprocess.run([HERE / "prepare.sh", "packages", "slirp4netns"], stdin=subprocess.DEVNULL,
                   check=True)
    # It ends with this process, however that ends.
    command = ["setpriv", "--pdeathsig=KILL",
               "slirp4netns", "--target-type=bess", "--api-socket=api", "cable"]
    with open(work / "network.log", "wb") as log:
        router = subprocess.Popen(command, cwd=work, stdin=subprocess.DEVNULL, stdout=log,
                                  stderr=log, start_new_session=True)
    try:
        while not (work / "cable").exists():
            if router.poll() is not None:
                raise Failure("NET=host needs slirp4netns 1.2 or later, which has said:",
                              *(work / "network.log").read_text().splitlines())
            time.sleep(0.01)
        yield "vec0:transport=bess,dst=cable"
    finally:
        router.kill()
        router.wait()
