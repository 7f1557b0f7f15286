# SPDX-License-Identifier: GPL-2.0-only
"""compare_unmet.py UNMET_C BINDING SCHEMAS: prints where the table in unmet.c and the
binding differ on what a node may have. SCHEMAS is the kernel's folder of bindings."""

import re
import sys
from pathlib import Path

from ruamel.yaml import YAML

KINDS = ("CHAIN", "LED", "MIX", "COLOR")

# The schema tools allow these in any node, so no binding lists them.
IMPLIED = {"#address-cells", "#size-cells", "assigned-", "linux,phandle", "name", "phandle",
           "pinctrl-", "power-domains", "reg", "status"}

# What only the table has, because the schemas of Linux 6.12 have it elsewhere or not yet
ONLY_IN_THE_TABLE = {
    "spi-3wire": {"CHAIN"},
    "spi-cpha": set(),
    "spi-cpol": set(),
    "active-high": set(),
    "default-brightness": {"LED", "MIX"},
    "default-intensity": {"COLOR"},
}

# Common to all SPI devices, but only flash memories use them
ONLY_IN_THE_SCHEMAS = {"parallel-memories", "stacked-memories"}


def read_table(source):
    """Returns the kinds of node in which each name is obeyed."""
    macros = dict(re.findall(r"#define (STP16_ANY_\w+)\s+(.*)", source))
    table = {}
    for name, kinds in re.findall(r'^\t{ "([^"]+)", ([^,}]+)', source, re.M):
        while "STP16_ANY_" in kinds:
            kinds = re.sub(r"STP16_ANY_\w+", lambda macro: macros[macro[0]], kinds)
        table[name] = set(re.findall(r"STP16_NODE_(\w+)", kinds))
    return table


def read_schema(path):
    return YAML(typ="safe").load(Path(path))


def read_binding(path, schemas):
    """Returns for each kind of node its own properties, and those that it inherits."""
    chain = read_schema(path)
    led, mix = chain["patternProperties"].values()
    (color,) = mix["patternProperties"].values()
    spi = read_schema(f"{schemas}/spi/spi-peripheral-props.yaml")
    common = read_schema(f"{schemas}/leds/common.yaml")

    own = {kind: set(node["properties"]) for kind, node in zip(KINDS, (chain, led, mix, color))}
    inherited = {kind: set(common["properties"]) for kind in KINDS}
    inherited["CHAIN"] = set(spi["properties"]) - ONLY_IN_THE_SCHEMAS
    return own, inherited


def fits(row, name):
    return name == row or row.endswith("-") and name.startswith(row)


def first_row(table, name):
    return next((row for row in table if fits(row, name)), None)


def missing_from_the_table(table, own, inherited):
    for kind in KINDS:
        for name in sorted(own[kind]):
            if kind not in table.get(first_row(table, name), ()):
                yield f"{name}: the binding has it in {kind}, where the table does not obey it"

        # These may be of no use here, but then the log must say why.
        for name in sorted(inherited[kind]):
            if not first_row(table, name):
                yield f"{name}: {kind} inherits it, but the table does not know it"


def missing_from_the_binding(table, own, inherited):
    for row, kinds in table.items():
        if row in IMPLIED or ONLY_IN_THE_TABLE.get(row) == kinds:
            continue

        name = re.sub("-gpio$", "-gpios", row)
        allowed = {kind for kind in KINDS
                   if any(fits(name, other) for other in own[kind] | inherited[kind])}
        if not allowed:
            yield f"{row}: the table has it, but no node of the binding"
        for kind in sorted(kinds - allowed):
            yield f"{row}: the table obeys it in {kind}, where the binding does not allow it"


def missing_old_spellings(table):
    for row, kinds in table.items():
        if row.endswith("-gpios") and table.get(row[:-1]) != kinds:
            yield f"{row[:-1]}: gpiolib takes it for {row}, but the table does not"


def main(unmet, binding, schemas):
    table = read_table(Path(unmet).read_text())
    own, inherited = read_binding(binding, schemas)

    for line in (*missing_from_the_table(table, own, inherited),
                 *missing_from_the_binding(table, own, inherited),
                 *missing_old_spellings(table)):
        print(line)


if __name__ == "__main__":
    main(*sys.argv[1:])
