# SPDX-License-Identifier: GPL-2.0-only
"""Problems of the pins and the PWM channels."""

from __future__ import annotations

from ..clashes import end_clashes, find_clashes, right_channel, set_channel
from ..cure import Cure
from ..facts import SIGNALS, Facts
from ..findings import Findings
from ..header import CHANNELS
from ..steps import describe_wiring


def wrong_channel(facts: Facts, cure: Cure, found: Findings) -> None:
    # An OE that has to move gets its channel then.
    moving = [clash.chain for clash in find_clashes(cure) if clash.job == "OE"]

    for chain in cure.chains:
        wiring = chain.wiring()
        if not wiring.channel or chain in moving:
            continue

        channel = right_channel(cure, chain)
        if chain.running and not channel:
            found.note(f"cannot tell whether {chain.name} has the right PWM, and has it to itself")
        elif (chain.running or wiring.gpios["OE"] in CHANNELS) and channel != wiring.channel:
            found.problem(f"{chain.name} uses {wiring.channel}, "
                          f"but {wiring.gpios['OE']} is {channel} on this Pi")
            set_channel(cure, chain)


def harmless_gpio_line(facts: Facts, cure: Cure, found: Findings) -> None:
    clashing = [(clash.chain, clash.job) for clash in find_clashes(cure)]
    for chain in cure.chains:
        gpios = chain.wiring().gpios
        for signal in SIGNALS.values():
            line = facts.gpio_line(gpios[signal]) if signal in gpios else None
            if line and (chain, signal) not in clashing:
                found.note(f"{line} sets {signal} of {chain.name}, "
                           "which is harmless if nothing else is on that pin")


def pin_with_two_jobs(facts: Facts, cure: Cure, found: Findings) -> None:
    clashes = find_clashes(cure)
    # One line may take several pins, and its advice follows the last.
    last_with = {clash.rival: clash for clash in clashes}
    for clash in clashes:
        found.problem(f"{clash.resource} is both {clash.job} of {clash.chain.name} "
                      f"and {clash.rival}", clash.advice if last_with[clash.rival] is clash else "")
    end_clashes(cure)

    if wiring := describe_wiring(cure):
        found.ok("each pin has one job in the device tree", *wiring)
    elif cure.chains and not found.has_problem:
        found.note("cannot tell whether the chain's pins are free, as they are not the header's")
