# SPDX-License-Identifier: GPL-2.0-only
"""firmware.py BASE BOOT TREE FILTER...: a stand-in for the Raspberry Pi's firmware.

It applies BOOT/config.txt to the device tree BASE, on a Pi that passes each
FILTER, and writes the result to TREE as sysfs would show it, and to "fdt" beside
BOOT. Like the firmware, it keeps comments, quotes and spaces in a line, skips what
it cannot apply, and adds to the kernel's command line where it sets "bootargs".
"""

import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Iterator

import libfdt  # type: ignore

import dtparam

MAX_LINE = 98


def load(path: Path) -> libfdt.Fdt:
    fdt = libfdt.Fdt(path.read_bytes())
    fdt.resize(fdt.totalsize() + 4096)
    return fdt


def read_lines(boot: Path, name: str, filters: list[str], held: dict[str, bool]) -> Iterator[str]:
    """The lines that apply. A filter replaces the last one of its kind."""
    for line in (boot / name).read_bytes().decode("latin-1").split("\n"):
        line = line.removesuffix("\r")[:MAX_LINE]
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


def take_bootargs(base: libfdt.Fdt, bootargs: list[str]) -> None:
    if words := dtparam.properties(base, "/chosen").get("bootargs"):
        bootargs.append(words.decode().rstrip("\0"))
        base.delprop(base.path_offset("/chosen"), "bootargs")


def apply_scope(base: libfdt.Fdt, file: Path, parameters: list[str],
                bootargs: list[str]) -> libfdt.Fdt:
    overlay = load(file) if file.is_file() else None
    for parameter in filter(None, parameters):
        name, sign, value = parameter.partition("=")
        try:
            is_own = overlay and name in dtparam.properties(overlay, "/__overrides__")
            take_bootargs(base, bootargs)
            dtparam.apply(overlay if is_own else base, name, value if sign else "on")
        except (KeyError, ValueError):
            print(f"skipped {parameter} of {file.stem if overlay else 'the base tree'}")
    take_bootargs(base, bootargs)
    if not overlay:
        return base

    dtparam.finish(overlay)
    with TemporaryDirectory() as work:
        Path(work, "base").write_bytes(base.as_bytearray())
        Path(work, "overlay").write_bytes(overlay.as_bytearray())
        if subprocess.run("fdtoverlay -i base -o base overlay".split(), cwd=work).returncode:
            print(f"skipped {file.stem}")
        return load(Path(work, "base"))


def write_node(fdt: libfdt.Fdt, node: int, folder: Path) -> None:
    folder.mkdir()
    for name, value in dtparam.properties_at(fdt, node).items():
        (folder / name).write_bytes(value)
    child = fdt.first_subnode(node, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        write_node(fdt, child, folder / fdt.get_name(child))
        child = fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)


def main() -> None:
    base, boot, tree = load(Path(sys.argv[1])), Path(sys.argv[2]), Path(sys.argv[3])
    lines = list(read_lines(boot, "config.txt", sys.argv[4:], {}))

    settings = {"os_prefix": "", "overlay_prefix": "overlays/"}
    settings.update(re.findall(r"^(\w+_prefix)=(.*)", "\n".join(lines), re.MULTILINE))
    for name, value in settings.items():
        base.setprop_str(base.path_offset("/chosen"), name, value)
    prefix = settings["os_prefix"] + settings["overlay_prefix"]
    if not (boot / f"{prefix}README").exists():
        prefix = settings["overlay_prefix"]

    bootargs: list[str] = []
    for name, *parameters in read_scopes(lines):
        file = name if name.endswith(".dtbo") else f"{prefix}{name.lower()}.dtbo"
        base = apply_scope(base, boot / file.lstrip("/"), parameters, bootargs)
    take_bootargs(base, bootargs)
    if (boot / "cmdline.txt").exists():
        bootargs.append((boot / "cmdline.txt").read_text().strip())
    base.setprop_str(base.path_offset("/chosen"), "bootargs", " ".join(bootargs))

    (boot.parent / "fdt").write_bytes(base.as_bytearray())
    write_node(base, 0, tree)


if __name__ == "__main__":
    main()
