# SPDX-License-Identifier: GPL-2.0-only
"""Problems of SPI0, which a chain takes whole, and other lines can take back."""

from __future__ import annotations

from .. import header
from ..cure import Chain, Cure
from ..devicetree import Node
from ..facts import Facts
from ..findings import Findings
from ..overlays import ON_GPIOS, ON_SPI0, PI5_GPIO_SPEED


def _judge_neighbour(node: Node, chain: Chain, facts: Facts, cure: Cure, found: Findings) -> None:
    applied = facts.applied(ON_SPI0)
    has_chip_selects = applied.has("keep_cs", "on") if applied else chain.number("keep_cs")

    if node.cell("reg") == 0:
        found.problem(f"{node.name} is on SPI0's CE0 like the chain, so one of them is lost"
                      + facts.lines_behind(node))
        cure.must_leave_spi0 = True
    elif not has_chip_selects:
        found.problem(f"{node.name} is on SPI0 too, which has no chip selects beside the chain"
                      + facts.lines_behind(node),
                      "keep_cs will do only if the chips' SDO and that device do not share MISO.")
        cure.must_leave_spi0 = True
    elif not chain.number("no_sdo"):
        speed = f",speed={PI5_GPIO_SPEED}" if facts.system.is_pi5 else ""
        found.note(f"{node.name} is on SPI0 too; "
                   "cannot tell whether it fights the chips' SDO for MISO",
                   "If it sends data, give the chain pins of its own, "
                   f"with dtoverlay={ON_GPIOS}{speed}.")


def neighbour_on_spi0(facts: Facts, cure: Cure, found: Findings) -> None:
    chain = cure.chain(ON_SPI0)
    if not chain:
        return

    applied = facts.applied(ON_SPI0)
    for node in facts.system.tree.by_label("spi0").children.values():
        # Our overlay will switch off spidev.
        is_harmless = node is applied.node if applied else node.name.startswith("spidev")
        if "reg" in node.properties and node.is_okay() and not is_harmless:
            _judge_neighbour(node, chain, facts, cure, found)


def _spi0_is_off(chain: Chain, facts: Facts, cure: Cure, found: Findings) -> None:
    # An overlay is applied after the parameters in its own scope, so only a later one counts.
    spi = facts.config.base_parameters().get("spi")
    if spi and not spi.is_on and chain.home and cure.is_after(spi.line.scope, chain.home):
        found.problem(f"{spi.line.place}: dtparam=spi=off switches off SPI0, the chain's bus")
        cure.replace_item(spi.line, "spi", None)
    elif facts.applied(ON_SPI0):
        culprits = facts.overlays_naming("spi0")
        found.problem(f"SPI0, the chain's bus, is switched off{culprits}")
        cure.must_leave_spi0 = bool(culprits)


def _has_other_pins(spi0: Node, facts: Facts) -> bool:
    """Our overlay leaves it SDO's pin, and takes CLK's for the chain's own pin states."""
    gpios = [use.resource for use in facts.uses if use.node is spi0]
    if header.SPI0["SDO"] not in gpios:
        return True
    return header.SPI0["CLK"] in gpios and facts.applied(ON_SPI0) is not None


def spi0_taken_back(facts: Facts, cure: Cure, found: Findings) -> None:
    chain = cure.chain(ON_SPI0)
    spi0 = facts.system.tree.by_label("spi0")
    if not chain:
        return

    if not spi0.is_enabled():
        if chain.home:
            chain.unsettle()
        if not cure.must_leave_spi0:
            _spi0_is_off(chain, facts, cure, found)
    elif facts.uses and _has_other_pins(spi0, facts):
        found.problem("SPI0 has other pins than the chain needs"
                      + facts.overlays_naming("spi0_pins"))
        cure.must_leave_spi0 = True

    if chain.number("keep_cs"):
        cure.give_to_spi0(header.SPI0_CHIP_SELECTS)
    elif not facts.applied(ON_SPI0):
        cure.give_to_spi0([])


def spidev_gone(facts: Facts, cure: Cure, found: Findings) -> None:
    """That is no problem for the chain, and most who switch SPI on have done so for its sake."""
    if not cure.loaded(ON_SPI0) or cure.must_leave_spi0:
        return

    spi0 = facts.system.tree.by_label("spi0")
    wanted_by = facts.overlays_naming("spi0_cs_pins") + facts.parameters_enabling(spi0)
    if wanted_by:
        cure.spidev_note = f"there is no /dev/spidev0.* beside the chain{wanted_by}"
