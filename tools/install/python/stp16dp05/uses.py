# SPDX-License-Identifier: GPL-2.0-only
"""Which node of the device tree uses which GPIO of the header, and which PWM channel."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Iterator

from .devicetree import Node, Tree
from .header import Channel, Gpio, Resource


@dataclass(frozen=True)
class Use:
    resource: Resource
    node: Node
    property: str
    group: Node | None = None  # The pin group, if it comes by pinctrl-0


def _numbers(tree: Tree, node: Node, name: str, provider: Node, count_name: str) -> Iterator[int]:
    """The property has a phandle and its provider's cells, again and again."""
    cells = node.cells(name)
    while len(cells) > 1:
        found = tree.by_phandle(cells[0])
        if found is provider:
            yield cells[1]
        cells = cells[1 + (found.cell(count_name) or 0):]


def _gpio_uses(tree: Tree, node: Node, controller: Node) -> Iterator[Use]:
    for name in sorted(node.properties):
        # The kernel takes "-gpio" for "-gpios".
        plural = re.sub("gpio$", "gpios", name)
        if not re.fullmatch("(.*-)?gpios", plural) or plural.endswith("nr-gpios"):
            continue
        # Our overlay has this only for mainline's SPI driver, and the Pi's own ignores it.
        if node.name == "stp16dp05@0" and name == "cs-gpios":
            continue

        if "gpio-hog" not in node.properties:
            for number in _numbers(tree, node, name, controller, "#gpio-cells"):
                yield Use(Gpio(number), node, plural)
        elif node.parent is controller:
            for number in node.cells(name)[::2]:
                yield Use(Gpio(number), node, plural)


def _group_gpios(group: Node) -> Iterator[Gpio]:
    """The Pi 5's driver takes "pins" only where there is no "brcm,pins"."""
    for node in group.walk():
        numbers = node.cells("brcm,pins")
        if not numbers:
            names = " ".join(node.strings("pins"))
            numbers = tuple(map(int, re.findall(r"\bgpio([0-9]+)\b", names)))
        yield from map(Gpio, numbers)


def _other_uses(tree: Tree, node: Node, controller: Node, pwm: Node) -> Iterator[Use]:
    interrupt = node.cell("interrupts")
    if interrupt is not None and tree.by_phandle(node.cell("interrupt-parent")) is controller:
        yield Use(Gpio(interrupt), node, "interrupts")

    if "pinctrl-names" in node.properties:
        for group in map(tree.by_phandle, node.cells("pinctrl-0")):
            if group.is_under(controller):
                for gpio in _group_gpios(group):
                    yield Use(gpio, node, "pinctrl-0", group)

    for number in _numbers(tree, node, "pwms", pwm, "#pwm-cells"):
        yield Use(Channel(number), node, "pwms")


def find_uses(tree: Tree) -> list[Use]:
    controller = tree.by_label("gpio")
    pwm = tree.by_label("pwm")
    # Nodes such as __symbols__ and aliases have properties that only look like uses.
    nodes = [node for top in tree.root.children.values()
             if not top.name.startswith(("__", "aliases"))
             for node in top.walk() if node.is_enabled()]

    # A node may give one pin as a GPIO, in its pin state and as its interrupt. The first of
    # these says most about what it is for, and the others are left out.
    uses = [use for node in nodes for use in _gpio_uses(tree, node, controller)]
    seen = {(use.resource, use.node) for use in uses}
    for node in nodes:
        for use in _other_uses(tree, node, controller, pwm):
            if (use.resource, node) not in seen:
                seen.add((use.resource, node))
                uses.append(use)
    return uses
