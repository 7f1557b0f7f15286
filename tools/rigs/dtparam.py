# SPDX-License-Identifier: GPL-2.0-only
"""dtparam.py OVERLAY NAME[=VALUE],...: sets an overlay's parameters, in place.

It knows as much of the Raspberry Pi's __overrides__ as our overlays use. Like
the firmware, it skips what it cannot apply and goes on. Like dtoverlay, it then
merges the fragments that target the overlay's own nodes, and drops the labels
that are not exported.
"""

import os
import re
import sys
from typing import Iterator

import libfdt  # type: ignore

WORDS = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0}
MAX_FRAGMENTS = 32
STATES = ("__dormant__", "__overlay__")


def number(text: str) -> int:
    if text in WORDS:
        return WORDS[text]
    # int() would take white space and other scripts' digits too.
    if not re.fullmatch("[0-9a-fA-FxX]+", text):
        raise ValueError(text)
    return int(text, 8) if re.match(r"0\d", text) else int(text, 0)


def targets(override: bytes) -> Iterator[tuple[int, str]]:
    while override:
        end = override.index(b"\0", 4)
        yield int.from_bytes(override[:4], "big"), override[4:end].decode()
        override = override[end + 1:]


def look_up(table: str, key: str) -> str:
    """An entry without a value keeps the key; one without a key is the default."""
    entries = {name: value.strip("'") if sign else key for name, sign, value in
               re.findall(r"([^=,]*)(=?)('[^']*'|[^,]*),", table + ",")}
    return str(entries[key if key in entries else ""])


def switch_fragment(fdt: libfdt.Fdt, fragment: str, active: bool) -> None:
    old, new = (f"/fragment@{fragment}/{STATES[state]}" for state in (not active, active))
    for root in ("", "/__local_fixups__"):
        node = fdt.path_offset(root + old, libfdt.QUIET_NOTFOUND)
        if node >= 0:
            fdt.set_name(node, STATES[active])
    move_paths(fdt, old, new)


def move_paths(fdt: libfdt.Fdt, old: str, new: str) -> None:
    for table in ("/__fixups__", "/__symbols__"):
        for name, paths in properties(fdt, table).items():
            fdt.setprop(fdt.path_offset(table), name, paths.replace(old.encode(), new.encode()))


def properties(fdt: libfdt.Fdt, path: str) -> dict[str, bytes]:
    node = fdt.path_offset(path, libfdt.QUIET_NOTFOUND)
    return properties_at(fdt, node) if node >= 0 else {}


def properties_at(fdt: libfdt.Fdt, node: int) -> dict[str, bytes]:
    found = {}
    offset = fdt.first_property_offset(node, libfdt.QUIET_NOTFOUND)
    while offset >= 0:
        value = fdt.get_property_by_offset(offset)
        found[value.name] = bytes(value)
        offset = fdt.next_property_offset(offset, libfdt.QUIET_NOTFOUND)
    return found


def set_property(fdt: libfdt.Fdt, node: int, target: str, value: str) -> None:
    target, *change = re.split(r"([={])", target, maxsplit=1)
    if change:
        value = change[1] if change[0] == "=" else look_up(change[1][:-1], value)

    name, _, offset = target.rstrip("?!").partition(":")
    # Not getprop(), which miscounts references if there is none, and so ends a long run.
    old = properties_at(fdt, node).get(name)
    if offset:
        cells = bytearray(old or b"").ljust(int(offset) + 4, b"\0")
        cells[int(offset):int(offset) + 4] = number(value).to_bytes(4, "big")
        fdt.setprop(node, name, bytes(cells))
    elif name == "status":
        fdt.setprop_str(node, name, "okay" if number(value) else "disabled")
    elif target[-1] not in "?!":
        fdt.setprop(node, name, os.fsencode(value) + b"\0")
    elif bool(number(value)) == (target[-1] == "?"):
        fdt.setprop(node, name, b"")
    elif old is not None:
        fdt.delprop(node, name)


def apply(fdt: libfdt.Fdt, name: str, value: str) -> None:
    for phandle, target in targets(properties(fdt, "/__overrides__")[name]):
        if phandle:
            set_property(fdt, fdt.node_offset_by_phandle(phandle), target, value)
            continue
        for how, fragment in re.findall(r"([-+=!])(\d+)", target):
            active = how == "+" if how in "+-" else bool(number(value)) == (how == "=")
            switch_fragment(fdt, fragment, active)


def make_node(fdt: libfdt.Fdt, path: str) -> int:
    if fdt.path_offset(path, libfdt.QUIET_NOTFOUND) < 0:
        parent, _, name = path.rpartition("/")
        fdt.add_subnode(make_node(fdt, parent), name)
    return int(fdt.path_offset(path))


def path_of(fdt: libfdt.Fdt, node: int) -> str:
    return f"{path_of(fdt, fdt.parent_offset(node))}/{fdt.get_name(node)}" if node else ""


def merge_inner_fragment(fdt: libfdt.Fdt, fragment: str) -> None:
    source = f"/fragment@{fragment}/__overlay__"
    phandle = int.from_bytes(properties(fdt, f"/fragment@{fragment}")["target"], "big")
    target = path_of(fdt, fdt.node_offset_by_phandle(phandle))

    for root in ("", "/__local_fixups__"):
        for name, value in properties(fdt, root + source).items():
            if name != "phandle":
                fdt.setprop(make_node(fdt, root + target), name, value)
    move_paths(fdt, source + ":", target + ":")
    switch_fragment(fdt, fragment, False)


def finish(fdt: libfdt.Fdt) -> None:
    for fragment in map(str, range(MAX_FRAGMENTS)):
        if ("target" in properties(fdt, f"/__local_fixups__/fragment@{fragment}") and
                properties(fdt, f"/fragment@{fragment}/__overlay__")):
            merge_inner_fragment(fdt, fragment)

    for name in properties(fdt, "/__symbols__").keys() - properties(fdt, "/__exports__").keys():
        fdt.delprop(fdt.path_offset("/__symbols__"), name)


def main() -> None:
    with open(sys.argv[1], "rb") as source:
        fdt = libfdt.Fdt(source.read())
    fdt.resize(fdt.totalsize() + 4096)

    for parameter in filter(None, sys.argv[2].split(",")):
        name, sign, value = parameter.partition("=")
        try:
            apply(fdt, name, value if sign else "true")
        except (KeyError, ValueError):
            print(f"dtparam.py: skipped {parameter}", file=sys.stderr)

    finish(fdt)
    fdt.pack()
    with open(sys.argv[1], "wb") as output:
        output.write(fdt.as_bytearray())


if __name__ == "__main__":
    main()
