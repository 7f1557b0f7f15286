# SPDX-License-Identifier: GPL-2.0-only
"""pin_owners.py DTB: prints "pin owner" for each header GPIO that is in use."""

import re
import struct
import sys

import libfdt

HEADER_PINS = 28


def cells(value):
    return struct.unpack_from(f">{len(value) // 4}I", value)


def read_tree(fdt, offset=0, path=""):
    """Returns the properties of each enabled node, by path."""
    properties = {}
    prop = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
    while prop >= 0:
        value = fdt.get_property_by_offset(prop)
        properties[value.name] = bytes(value)
        prop = fdt.next_property_offset(prop, libfdt.QUIET_NOTFOUND)
    if not properties.get("status", b"okay").startswith(b"ok"):
        return {}

    nodes = {path: properties}
    child = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        nodes.update(read_tree(fdt, child, f"{path}/{fdt.get_name(child)}"))
        child = fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)
    return nodes


def group_pins(group):
    """The Pi 5's driver prefers brcm,pins where a group has both."""
    if "brcm,pins" in group:
        return cells(group["brcm,pins"])
    return [int(pin) for pin in re.findall(rb"gpio(\d+)", group.get("pins", b""))]


def pins_of(node, nodes, paths, controller):
    for name, value in node.items():
        if re.fullmatch(r"pinctrl-\d+", name):
            for path in map(paths.get, cells(value)):
                if path and path.startswith(controller + "/"):
                    for inner in nodes:
                        if (inner + "/").startswith(path + "/"):
                            yield from group_pins(nodes[inner])
        elif name == "cs-gpios" and "latch-gpios" in node:
            continue  # The Pi's own kernels do not look at the chain's.
        elif re.fullmatch(r"(.*-)?gpios?", name):
            rest = cells(value)
            while rest:
                provider = paths.get(rest[0])
                size = cells(nodes.get(provider, {}).get("#gpio-cells", bytes(4)))[0]
                if provider == controller:
                    yield rest[1]
                rest = rest[1 + size:]


def find_owners(fdt):
    nodes = read_tree(fdt)
    symbols = nodes.pop("/__symbols__")
    nodes.pop("/__overrides__", None)
    nodes.pop("/aliases", None)
    controller = symbols["gpio"].rstrip(b"\0").decode()
    paths = {cells(node["phandle"])[0]: path for path, node in nodes.items() if "phandle" in node}

    return sorted({(pin, path) for path, node in nodes.items()
                   for pin in pins_of(node, nodes, paths, controller) if pin < HEADER_PINS})


def main():
    with open(sys.argv[1], "rb") as file:
        for pin, path in find_owners(libfdt.Fdt(file.read())):
            print(pin, path)


if __name__ == "__main__":
    main()
