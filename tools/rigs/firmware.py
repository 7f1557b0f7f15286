# SPDX-License-Identifier: GPL-2.0-only
"""firmware.py BASE BOOT TREE FILTER...: a stand-in for the Raspberry Pi's firmware.

It applies BOOT/config.txt to the device tree BASE, on a Pi that passes each
FILTER, and writes the result to TREE as sysfs would show it, and to "fdt" beside
BOOT. Like the firmware, it keeps comments, quotes and spaces in a line, skips what
it cannot apply, and adds to the kernel's command line where it sets "bootargs".
"""

import os
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

import libfdt  # type: ignore

import dtparam

MAX_LINE = 98


@dataclass
class Pi:
    fdt: libfdt.Fdt
    bootargs: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def load(blob: bytes, room: int = 4096) -> libfdt.Fdt:
    fdt = libfdt.Fdt(blob)
    fdt.pack()
    fdt.resize(fdt.totalsize() + room)
    return fdt


def read_lines(boot: Path, name: str, filters: list[str], held: dict[str, bool]) -> Iterator[str]:
    """The lines that apply. A filter replaces the last one of its kind."""
    for raw in (boot / name).read_bytes().split(b"\n"):
        line = os.fsdecode(raw.removesuffix(b"\r")[:MAX_LINE])
        if section := re.match(r"\[(.*)\]", line):
            word = section[1].lower()
            kind = "model" if re.match("pi|cm|board", word) else re.split("[=x]", word)[0]
            if word == "all":
                held.clear()
            else:
                held[kind] = word in filters
        elif all(held.values()) and line.startswith("include "):
            yield from read_lines(boot, line[8:], filters, held)
        elif all(held.values()):
            yield line


def read_scopes(lines: list[str]) -> list[list[str]]:
    """Each is an overlay's name, which is empty for the base tree, and its parameters."""
    scopes = [[""]]
    for line in lines:
        if found := re.fullmatch(r"(?:dt|device_tree_)overlay[= ]([^,:]*)[,:]?(.*)", line):
            scopes.append([found[1], *found[2].split(",")])
        elif found := re.fullmatch(r"(?:dt|device_tree_)param[= ](.*)", line):
            scopes[-1] += found[1].split(",")
    return scopes


def take_bootargs(pi: Pi) -> None:
    if words := dtparam.properties(pi.fdt, "/chosen").get("bootargs"):
        pi.bootargs.append(words.decode().rstrip("\0"))
        pi.fdt.delprop(pi.fdt.path_offset("/chosen"), "bootargs")


def apply_scope(pi: Pi, file: Path, parameters: list[str]) -> None:
    overlay = load(file.read_bytes()) if file.is_file() else None
    for parameter in filter(None, parameters):
        name, sign, value = parameter.partition("=")
        try:
            is_own = overlay and name in dtparam.properties(overlay, "/__overrides__")
            take_bootargs(pi)
            dtparam.apply(overlay if is_own else pi.fdt, name, value if sign else "on")
        except (KeyError, ValueError):
            pi.skipped.append(f"{parameter} of {file.stem if overlay else 'the base tree'}")
    take_bootargs(pi)
    if not overlay:
        return

    dtparam.finish(overlay)
    # A failure spoils the tree, so it is tried on a copy.
    merged = load(pi.fdt.as_bytearray(), room=overlay.totalsize())
    if libfdt.fdt_overlay_apply(merged._fdt, overlay.as_bytearray()):
        pi.skipped.append(file.stem)
    else:
        pi.fdt = merged


def power_on(base: bytes, boot: Path, filters: list[str]) -> Pi:
    pi = Pi(load(base))
    lines = list(read_lines(boot, "config.txt", filters, {}))

    settings = {"os_prefix": "", "overlay_prefix": "overlays/"}
    settings.update(re.findall(r"^(\w+_prefix)=(.*)", "\n".join(lines), re.MULTILINE))
    for name, value in settings.items():
        pi.fdt.setprop_str(pi.fdt.path_offset("/chosen"), name, value)
    prefix = settings["os_prefix"] + settings["overlay_prefix"]
    if not (boot / f"{prefix}README").exists():
        prefix = settings["overlay_prefix"]

    for name, *parameters in read_scopes(lines):
        file = name if name.endswith(".dtbo") else f"{prefix}{name.lower()}.dtbo"
        apply_scope(pi, boot / file.lstrip("/"), parameters)
    take_bootargs(pi)
    if (boot / "cmdline.txt").exists():
        pi.bootargs.append((boot / "cmdline.txt").read_text().strip())
    pi.fdt.setprop_str(pi.fdt.path_offset("/chosen"), "bootargs", " ".join(pi.bootargs))
    return pi


def sysfs_files(fdt: libfdt.Fdt, node: int = 0, path: str = "") -> dict[str, dict[str, bytes]]:
    """Each folder's files, by its path. The kernel gives every node a "name"."""
    name = fdt.get_name(node).partition("@")[0]
    files = {path: {"name": name.encode() + b"\0", **dtparam.properties_at(fdt, node)}}
    child = fdt.first_subnode(node, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        files.update(sysfs_files(fdt, child, f"{path}/{fdt.get_name(child)}"))
        child = fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)
    return files


def main() -> None:
    base, boot, tree = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]
    pi = power_on(base.read_bytes(), boot, sys.argv[4:])
    for what in pi.skipped:
        print("skipped", what)

    (boot.parent / "fdt").write_bytes(pi.fdt.as_bytearray())
    for path, properties in sysfs_files(pi.fdt).items():
        Path(tree + path).mkdir()
        for name, value in properties.items():
            Path(tree + path, name).write_bytes(value)


if __name__ == "__main__":
    main()
