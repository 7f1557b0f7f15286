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

    def settings(state, key):
        groups = [nodes[paths[phandle]] for phandle in cells(state)]
        return sorted({cells(group["brcm,pins"]): cells(group[key])
                       for group in groups if key in group}.items())

    print("PWM on:", any("#pwm-cells" in node for node in nodes.values()))
    for name, value in sorted(properties.items()):
        if name.startswith("pinctrl-") and name != "pinctrl-names":
            # A pad keeps the pull that "init" has set, unless this state sets another.
            pulls = settings(properties["pinctrl-2"] + value, "brcm,pull")
            print(name, "functions", settings(value, "brcm,function"), "pulls", pulls)
        elif name == "cs-gpios":
            continue
        elif name.endswith("gpios") or name == "pwms":
            print(name, paths[cells(value)[0]], *cells(value)[1:])
        elif name != "phandle":
            print(name, value)


main()
