# SPDX-License-Identifier: GPL-2.0-only
"""Finds the problems. Each kind has a function, and a place in one of these two lists.

A function gets the facts, the cure so far and the findings so far. It names what is wrong,
and mends that in the cure, which is what the functions after it judge.
"""

from __future__ import annotations

from typing import Callable

from ..cure import Cure
from ..facts import Facts
from ..findings import Findings
from . import audio, bus, files, lines, parameters, pins, triggers

Check = Callable[[Facts, Cure, Findings], None]

# What has no effect in config.txt
OF_LINES: list[Check] = [
    lines.line_without_effect,
    lines.missing_line,
    parameters.parameter_without_effect,
    parameters.flaw_without_harm,
    audio.audio_off_for_hdmi,
    lines.own_overlay_above_chain,
    lines.names_without_effect,
    parameters.all_took_effect,
    files.stale_file,
]

# What a chain cannot share, or lacks. These need only the device tree.
OF_RESOURCES: list[Check] = [
    bus.neighbour_on_spi0,
    bus.spi0_taken_back,
    audio.reserve_pwm_for_wanted_jack,
    pins.wrong_channel,
    pins.harmless_gpio_line,
    pins.pin_with_two_jobs,
    audio.jack_on_our_pwm,
    audio.wanted_jack_silenced,
    bus.spidev_gone,
    triggers.trigger_of_no_chain,
]


def checks_for(facts: Facts) -> list[Check]:
    return OF_LINES + OF_RESOURCES if facts.system.boot else OF_RESOURCES


__all__ = ["checks_for", "files"]
