# SPDX-License-Identifier: GPL-2.0-only
"""Compiles the overlay, and puts it on the boot partition."""

from __future__ import annotations

import os
import re
import subprocess
import zlib
from contextlib import suppress
from pathlib import Path

from .. import boot
from ..overlays import NAMES
from .errors import Refusal

# It tells our file from another of the same name. Loading an overlay ignores its root's properties.
MARK = "stp16dp05 names --install"
# For the folders' entries, and large clusters
SPARE_BYTES = 65536


def overlay_name(chain: str | None) -> str:
    """It does not depend on the list's name, so config.txt can stay as it is."""
    if chain is None:
        return NAMES
    # The boot partition ignores case, and the firmware takes only short paths.
    is_plain = re.fullmatch("[a-z0-9_]{1,12}", chain)
    return f"{NAMES}-{chain}" if is_plain else f"{NAMES}-{zlib.crc32(os.fsencode(chain)):08x}"


def _compile(source: str) -> bytes:
    marked = f'{source}/ {{ made-by = "{MARK}"; }};\n'
    try:
        done = subprocess.run(["dtc", "-q", "-@", "-I", "dts", "-O", "dtb"], capture_output=True,
                              input=marked.encode(errors="surrogateescape"))
    except FileNotFoundError:
        raise Refusal("--install needs dtc; run 'sudo apt install device-tree-compiler'")
    if done.returncode:
        raise Refusal("dtc has failed:", *os.fsdecode(done.stderr).splitlines())
    return done.stdout


def _replace(files: list[Path], overlay: bytes) -> None:
    """Each is replaced only once all are written, so a full card leaves the old ones."""
    drafts = [file.with_suffix(".new") for file in files]
    try:
        for draft in drafts:
            draft.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                stream.write(overlay)
                stream.flush()
                os.fsync(stream.fileno())
        for draft, file in zip(drafts, files):
            draft.replace(file)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def install(source: str, name: str) -> Path:
    """Returns the first of its copies."""
    files = [Path(f"{home}{name}.dtbo") for home in boot.overlay_homes()]
    if not files:
        raise Refusal("/boot has no folder of Raspberry Pi overlays. Leave out --install, "
                      "and load the overlay in your board's own way.")
    if os.geteuid() != 0:
        raise Refusal("--install needs root; run this with sudo")

    overlay = _compile(source)
    if why := boot.why_unwritable(len(files) * len(overlay) + SPARE_BYTES):
        raise Refusal(*why.splitlines())

    try:
        for file in files:
            if file.exists() and MARK.encode() not in file.read_bytes():
                raise Refusal(f"{file} is not from this command; rename or delete it first")
        _replace(files, overlay)
    except OSError as error:
        raise Refusal(f"cannot write {error.filename or files[0]}: {error.strerror}")
    return files[0]
