# SPDX-License-Identifier: GPL-2.0-only
"""describe_chain.py DTB: the chain, its bus and its pin states, with no phandle's number."""

import sys

import libfdt

from pin_owners import cells, read_tree


def main():
    with open(sys.argv[1], "rb") as file:
        nodes = read_tree(libfdt.Fdt(file.read()))
    paths = {cells(node["phandle"])[0]: path for path, node in nodes.items() if "phandle" in node}
    chain = next(path for path in nodes if path.endswith("/stp16dp05@0"))
    bus = nodes[chain.rpartition("/")[0]]
    properties = {**nodes[chain], **{f"bus {name}": value for name, value in bus.items()
                                     if name in ("sck-gpios", "mosi-gpios", "miso-gpios")}}

    print("PWM on:", any("#pwm-cells" in node for node in nodes.values()))
    for name, value in sorted(properties.items()):
        if name.startswith("pinctrl-") and name != "pinctrl-names":
            # A pad keeps what a state does not set, and "init" comes first.
            groups = [nodes[paths[phandle]] for phandle in cells(properties["pinctrl-2"] + value)]
            print(name, sorted({(cells(group["brcm,pins"]), key): cells(group[key])
                                for group in groups for key in ("brcm,function", "brcm,pull")
                                if key in group}.items()))
        elif name == "cs-gpios":
            continue
        elif name.endswith("gpios") or name == "pwms":
            print(name, paths[cells(value)[0]], *cells(value)[1:])
        elif name != "phandle":
            print(name, value)


main()
