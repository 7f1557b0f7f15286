# SPDX-License-Identifier: GPL-2.0-only
"""The pins and PWM channels that a chain wants and cannot have, and where it can go instead."""

from __future__ import annotations

import re
from dataclasses import dataclass

from . import header
from .config import Line
from .cure import Chain, Cure, assumed_channel, pin_parameter
from .facts import SIGNALS
from .header import Gpio, Resource
from .overlays import ON_SPI0

DIMMING = "dimming"
JOBS = [*SIGNALS.values(), DIMMING]

# Those that boot with a pull-down, and that few other functions want, come first.
SPARE = [Gpio(number) for number in
         (17, 27, 16, 26, 22, 23, 24, 25, 5, 6, 20, 21, 4, 12, 13, 18, 19)]


@dataclass(frozen=True)
class Clash:
    chain: Chain
    job: str  # One of JOBS
    resource: Resource
    rival: str  # It goes on from "GPIO12 is".
    advice: str = ""


def _clash(cure: Cure, chain: Chain, job: str, resource: Resource,
           claimed: dict[Resource, str]) -> Clash | None:
    if resource in claimed:
        return Clash(chain, job, resource, claimed[resource])
    if owner := cure.owners.get(resource):
        lines = cure.facts.lines_behind(owner.node, owner.group)
        return Clash(chain, job, resource, owner.role + lines, owner.advice)

    # The driver overrules a gpio= line. But one that does not leave the chips idle until then
    # must be for another device. On OE, a5 can be the PWM.
    line = cure.facts.gpio_line(resource)
    if line and re.search("dl|a[1-4]" if job == "OE" else "dh|a[1-5]", line.head):
        return Clash(chain, job, resource, f"driven by {line}",
                     "If nothing else is wired to that pin, it will do to take that line out.")
    return None


def _channel_on(cure: Cure, gpio: Gpio | None) -> header.Channel | None:
    return header.channel_of(gpio, cure.facts.system.is_pi5) if gpio else None


def right_channel(cure: Cure, chain: Chain) -> header.Channel | None:
    """The one that reaches its OE, if it dims and there is one."""
    wiring = chain.wiring()
    return _channel_on(cure, wiring.gpios.get("OE")) if wiring.channel else None


def _cannot_dim(chain: Chain) -> bool:
    """Its line has an oe_pin that our overlays do not take."""
    wiring = chain.wiring()
    return bool(wiring.channel) and not chain.running and wiring.gpios["OE"] not in header.CHANNELS


def find_clashes(cure: Cure) -> list[Clash]:
    clashes = []
    claimed: dict[Resource, str] = {}

    def claim(chain: Chain, job: str, resource: Resource) -> bool:
        clash = _clash(cure, chain, job, resource, claimed)
        if clash:
            clashes.append(clash)
        else:
            claimed[resource] = f"{job} of {chain.name}"
        return not clash

    for chain in cure.chains:
        gpios = chain.wiring().gpios
        kept = [signal for signal in SIGNALS.values()
                if signal in gpios and claim(chain, signal, gpios[signal])]
        channel = right_channel(cure, chain)
        if channel and "OE" in kept and not _cannot_dim(chain):
            claim(chain, DIMMING, channel)
    return clashes


def set_channel(cure: Cure, chain: Chain) -> None:
    """Gives it the one that reaches its OE."""
    channel = right_channel(cure, chain)
    if channel is None or channel == assumed_channel(chain.wiring().gpios["OE"]):
        cure.set(chain, "pwm_channel", "")
    else:
        cure.set(chain, "pwm_channel", str(channel.number))


def _is_mentioned(gpio: Gpio, lines: list[Line]) -> bool:
    return any(line.mentions(gpio) for line in lines)


def _spare_gpios(cure: Cure) -> list[Gpio]:
    config = cure.facts.config
    ours = [gpio for chain in cure.chains for gpio in chain.wiring().gpios.values()]
    spare = [gpio for gpio in SPARE if gpio not in ours and gpio not in cure.owners
             and not _is_mentioned(gpio, config.active())]
    # One that only another Pi's lines mention is the last resort.
    return sorted(spare, key=lambda gpio: _is_mentioned(gpio, config.lines))


def _new_wires_on_mentioned_pins(cure: Cure, chain: Chain) -> list[str]:
    """A chain that leaves SPI0 would get the other overlay's defaults, which nobody has chosen."""
    if not chain.has_left_spi0:
        return []
    return [signal for signal, gpio in chain.wiring().gpios.items()
            if signal in header.SPI0 and not chain.given(pin_parameter(signal))
            and _is_mentioned(gpio, cure.facts.config.lines)]


def _move_to(cure: Cure, chain: Chain, signal: str, gpio: Gpio) -> None:
    cure.set(chain, pin_parameter(signal), str(gpio.number))
    cure.must_rewire = True


def _move(cure: Cure, chain: Chain, signal: str) -> None:
    if spare := _spare_gpios(cure):
        _move_to(cure, chain, signal, spare[0])
    else:
        cure.ask(f"No pin is free for {signal}, so one of the lines that take pins must go.")


def _move_dimming(cure: Cure, chain: Chain, has_lost_oe: bool) -> None:
    """Takes OE to a free pin with a free channel, or else gives up dimming."""
    taken = [other.wiring().channel for other in cure.chains if other is not chain]
    for gpio in _spare_gpios(cure):
        channel = _channel_on(cure, gpio)
        if channel and channel not in taken and channel not in cure.owners:
            _move_to(cure, chain, "OE", gpio)
            set_channel(cure, chain)
            return

    cure.add_cost(f"No PWM is free, so the LEDs of {chain.name} will be on or off.")
    cure.set(chain, "no_pwm", "on")
    if has_lost_oe:
        _move(cure, chain, "OE")


def end_clashes(cure: Cure) -> None:
    """SPI0's own pins cannot move, so a clash there is left to Cure.leave_spi0()."""
    clashes = find_clashes(cure)
    for chain in cure.chains:
        lost = {clash.job for clash in clashes if clash.chain is chain}
        lost.update(_new_wires_on_mentioned_pins(cure, chain))
        if _cannot_dim(chain):
            lost.add("OE")

        for job in sorted(lost, key=JOBS.index):
            if job in header.SPI0 and chain.overlay == ON_SPI0:
                cure.must_leave_spi0 = True
            elif job in ("OE", DIMMING) and chain.wiring().channel:
                _move_dimming(cure, chain, has_lost_oe=job == "OE")
            else:
                _move(cure, chain, job)
