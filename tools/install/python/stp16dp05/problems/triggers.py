# SPDX-License-Identifier: GPL-2.0-only
"""Problems of the triggers that LEDs start with."""

from __future__ import annotations

import re

from ..cure import Cure
from ..devicetree import Node
from ..facts import Facts
from ..findings import Findings
from ..sysfs import TRIGGERS

OUR_TRIGGER = re.compile(f"(.+)-({'|'.join(TRIGGERS)})")


def _label(chain: Node) -> str:
    return chain.text("label") or chain.text("compatible").removeprefix("st,")


def trigger_of_no_chain(facts: Facts, cure: Cure, found: Findings) -> None:
    """Our triggers begin with a chain's label. After a change of that, an alarm stays dark."""
    labels = {_label(chain.node) for chain in facts.chains}
    for chain in facts.chains:
        for led in chain.node.children.values():
            ours = OUR_TRIGGER.fullmatch(led.text("linux,default-trigger"))
            # Of two chains with one label, the second's triggers begin with its device's name.
            if not ours or ours[1] in labels or re.fullmatch(r"spi\d+\.\d+", ours[1]):
                continue
            if led.is_okay() and not found.has_problem:
                found.problem(f'{led.name} waits for the trigger "{ours[0]}", but its chain has '
                              f'"{_label(chain.node)}-{ours[2]}"')
                cure.ask(f'Write "{ours[2]}" for it in your list, and install that again with '
                         "'stp16dp05 names'.",
                         "Or correct your own overlay. Then reboot, and run this again.")
