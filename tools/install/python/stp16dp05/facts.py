# SPDX-License-Identifier: GPL-2.0-only
"""All that is known before any problem is looked for: the chains, and who else has which pin."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from . import header
from .config import Config, Kind, Line, read_config
from .devicetree import Node
from .header import Channel, Gpio, Resource
from .overlays import COMPATIBLE, ON_GPIOS, ON_SPI0, OURS, Applied
from .system import System
from .uses import Use, find_uses

# The chips' five signals, by the property that gives each one's GPIO
SIGNALS = {"sck-gpios": "CLK", "mosi-gpios": "SDI", "miso-gpios": "SDO",
           "latch-gpios": "LE", "enable-gpios": "OE"}


@dataclass
class Wiring:
    gpios: dict[str, Gpio] = field(default_factory=dict)  # By the signal
    channel: Channel | None = None  # None if the chain does not dim


@dataclass(frozen=True)
class RunningChain:
    name: str  # That of our overlay, or else of its node
    node: Node
    wiring: Wiring


@dataclass(frozen=True)
class Owner:
    """Who has a pin or a channel, if that is no chain."""

    role: str  # It goes on from "GPIO12 is".
    node: Node | None = None
    group: Node | None = None
    advice: str = ""


@dataclass(frozen=True)
class Facts:
    system: System
    config: Config
    uses: list[Use]
    chains: list[RunningChain]
    owners: dict[Resource, Owner]

    def applied(self, overlay: str) -> Applied | None:
        for chain in self.chains:
            if chain.name == overlay:
                return Applied(overlay, chain.node)
        return None

    def is_in_effect(self, overlay: str, name: str, given: str) -> bool:
        applied = self.applied(overlay)
        return applied is not None and applied.has(name, given)

    def gpio_line(self, gpio: Resource) -> Line | None:
        """The last gpio= line that sets it."""
        for line in reversed(self.config.active()):
            if line.kind is Kind.GPIO and gpio in line.gpios:
                return line
        return None

    def overlays_with(self, pattern: str) -> str:
        """Cites the lines of others whose overlay has such a word, as the end of a message."""
        cited = ""
        for line in self.config.active():
            if line.overlay and line.overlay not in OURS:
                if any(re.search(pattern, word) for word in self.system.words(line.overlay_file)):
                    cited += f"; see {line.place}: dtoverlay={line.overlay}"
        return cited

    def overlays_naming(self, *names: str) -> str:
        """The same for those that have a node or a label of one of these names."""
        return self.overlays_with(f"^({'|'.join(map(re.escape, names))})(@|$)") if names else ""

    def parameters_enabling(self, node: Node) -> str:
        """The same for the base tree's parameters that switch that node on."""
        tree = self.system.tree
        cited = ""
        for name, parameter in self.config.base_parameters().items():
            if parameter.is_on and tree.by_phandle(tree.at("/__overrides__").cell(name)) is node:
                cited += f"; see {parameter.line.place}: dtparam={name}=on"
        return cited

    def lines_behind(self, node: Node | None, group: Node | None = None) -> str:
        """The same for whatever has made that node, or has given it that pin group."""
        tree = self.system.tree
        if node is None:
            return ""
        # Many overlays may name a node, but few its pin group.
        if group and (cited := self.overlays_naming(*tree.labels(group))):
            return cited
        names = [node.name.partition("@")[0], *tree.labels(node)]
        return self.overlays_naming(*names) + self.parameters_enabling(node)


def _find_chains(system: System) -> list[RunningChain]:
    tree = system.tree
    ours = {tree.by_label("spi0").children.get("stp16dp05@0"): ON_SPI0,
            tree.at("/spi-stp16dp05/stp16dp05@0"): ON_GPIOS}

    chains = []
    for node in tree.root.walk():
        if not COMPATIBLE.match(node.text("compatible")):
            continue
        # Ours counts even on a bus that is off, since that is a problem to name.
        if node.is_enabled() or (node in ours and node.is_okay()):
            chains.append(RunningChain(ours.get(node, node.name), node, Wiring()))
    return chains


def _signal(use: Use, spi0: Node) -> str | None:
    for signal, gpio in header.SPI0.items():
        if use.node is spi0 and use.resource == gpio:
            return signal
    return SIGNALS.get(use.property)


def _wire(use: Use, chains: list[RunningChain], spi0: Node) -> bool:
    """Adds it to the wiring of the chain whose node or bus has it. Returns whether one has."""
    signal = _signal(use, spi0)
    for chain in reversed(chains):
        if use.node is not chain.node and use.node is not chain.node.parent:
            continue
        if isinstance(use.resource, Channel):
            chain.wiring.channel = use.resource
            return True
        if signal:
            chain.wiring.gpios[signal] = use.resource
            return True
    return False


def _find_owners(uses: list[Use], system: System) -> dict[Resource, Owner]:
    spi0 = system.tree.by_label("spi0")
    pwm = system.tree.by_label("pwm")

    owners: dict[Resource, Owner] = {}
    for use in uses:
        # SPI0 gives up its pins to our overlay, but another owner does not.
        if use.node is spi0 and use.resource in owners:
            continue

        role = "a chip select of" if use.property == "cs-gpios" else "used by"
        owners[use.resource] = Owner(f"{role} {use.node.name}", use.node, use.group)
        if use.node is pwm and isinstance(use.resource, Gpio):
            if channel := header.channel_of(use.resource, system.is_pi5):
                owners[channel] = owners[use.resource]
    return owners


def gather(system: System) -> Facts:
    uses = find_uses(system.tree)
    chains = _find_chains(system)
    spi0 = system.tree.by_label("spi0")

    others = []
    for use in uses:
        if not _wire(use, chains, spi0):
            others.append(use)

    config = read_config(system)
    owners = _find_owners(others, system)
    for line in config.settings():
        owner = Owner(f"taken by {line}",
                      advice="If you do not need it, it will do to take that line out.")
        owners.update(dict.fromkeys(line.gpios, owner))
    return Facts(system, config, uses, chains, owners)
