# SPDX-License-Identifier: GPL-2.0-only
"""Problems of our overlays' parameters. Afterwards, each chain has the values that were meant."""

from __future__ import annotations

from typing import Callable

from .. import header
from ..config import Kind
from ..cure import Chain, Cure, Value
from ..facts import Facts
from ..findings import Findings
from ..overlays import HELP, ON_GPIOS, PARAMETERS, has_parameter, is_pin
from ..spelling import number
from .assign import Setting, take_settings

# The running tree has no trace of these on a chain that lacks the PWM, OE or SDO.
MAY_BE_UNUSED = ("pwm_channel", "pwm_period", "oe_pin", "sdo_pin")


def _on_bare_line(setting: Setting) -> str:
    if setting.line.kind is not Kind.BARE:
        return ""
    return "That line does nothing. A parameter goes on the dtoverlay line, after a comma."


def _in_wrong_scope(setting: Setting) -> str:
    if setting.line.scope in setting.chain.loaders:
        return ""
    return f"There it goes to {setting.line.scope_overlay or 'the base tree'}."


def _unknown_name(setting: Setting) -> str:
    if setting.name in PARAMETERS:
        return ""
    hint = f"{setting.parameter} is meant" if setting.parameter else f"see {HELP}"
    return f"{setting.chain.name} has no such parameter; {hint}."


def _of_other_overlay(setting: Setting) -> str:
    if has_parameter(setting.chain.name, setting.name):
        return ""
    return f"That parameter belongs to {PARAMETERS[setting.name].overlays[0]}."


def _bad_value(setting: Setting) -> str:
    return "" if setting.meant.value == setting.given else setting.meant.rule


def _pin_without_pwm(setting: Setting) -> str:
    if setting.name != "oe_pin" or header.Gpio(number(setting.given) or 0) in header.CHANNELS:
        return ""
    return "Only GPIO12, 13, 18 and 19 can dim. enable_pin takes any, and does not dim."


# Why the firmware has skipped or misread a parameter, or will. The first with a reason counts.
FAULTS: list[Callable[[Setting], str]] = [
    _on_bare_line,
    _in_wrong_scope,
    _unknown_name,
    _of_other_overlay,
    _bad_value,
    _pin_without_pwm,
]


def _fault(setting: Setting, cure: Cure) -> str:
    for fault in FAULTS:
        if reason := fault(setting):
            return reason
    # If its line is edited already, an earlier problem has named the line's flaw.
    return "" if cure.is_edited(setting.line) else setting.line.advice


def _running_value(setting: Setting, facts: Facts) -> str:
    applied = facts.applied(setting.chain.name)
    return applied.value(setting.name) if applied else ""


def _works(setting: Setting, fault: str, facts: Facts) -> bool:
    """It has taken effect, or it will along with its overlay."""
    applied = facts.applied(setting.chain.name)
    if not applied:
        return not fault
    return all(applied.has(setting.name, text) for text in (setting.given, setting.meant.value))


def _excuse(setting: Setting, fault: str, facts: Facts, cure: Cure) -> str:
    """Why it may be right that it is not in effect."""
    line = setting.line
    if line.doubt and not cure.is_edited(line.scope):
        return f"{setting} is not in effect, perhaps because of {line.doubt}"
    if not fault and not _running_value(setting, facts) and setting.key in MAY_BE_UNUSED:
        return f"{setting} has no use on this chain"
    return ""


def _name_problem(setting: Setting, fault: str, facts: Facts, cure: Cure, found: Findings) -> None:
    running = _running_value(setting, facts)
    text = f"{setting} does not work" if fault else f"{setting} has not taken effect"
    found.problem(f"{text}; the device tree has {running}" if running else text, fault)

    setting.chain.unsettle()
    if fault:
        cure.edit(setting.line)
    if fault and is_pin(setting.key):
        cure.must_rewire = True
    if not setting.meant.value:
        cure.ask(f"Correct {setting.name}={setting.given}, or take it out, and run this again.")


def _note_if_needless(setting: Setting, cure: Cure, found: Findings) -> None:
    """For one whose job another does."""
    if setting.line.kind is Kind.BARE:
        found.note(f"{setting} does nothing on a line of its own, and another line sets it")
        cure.edit(setting.line)


def _remark_on_header_pin(setting: Setting, cure: Cure) -> None:
    """A GPIO's number that is good may still have been meant as a pin of the header."""
    if not is_pin(setting.key) or setting.meant.value != setting.given:
        return
    there = header.PINS.get(int(setting.given)) if setting.given.isdecimal() else None
    if isinstance(there, header.Gpio) and (setting.name != "oe_pin" or there in header.CHANNELS):
        cure.pin_remarks.insert(0, f"{setting.name}={setting.given} means GPIO{setting.given}. "
                                   f"Header pin {setting.given} is {there}.")


def _keep(setting: Setting, fault: str, cure: Cure) -> None:
    """Gives the chain the value that was meant."""
    chain, line = setting.chain, setting.line
    if not has_parameter(chain.name, setting.key):
        # A pin that only the other overlay can move is a reason to take that one.
        if not is_pin(setting.key) or cure.loaded(ON_GPIOS):
            return
        cure.must_leave_spi0 = True

    chain.values[setting.key] = Value(setting.meant.value, line)
    is_astray = line.scope is not chain.home and (fault or cure.is_edited(line.scope))
    if is_astray or line.kind is Kind.BARE:
        cure.set(chain, setting.key, setting.meant.value)


def _imply_no_pwm(chain: Chain) -> None:
    written = chain.values.get("no_pwm")
    chain.values["no_pwm"] = Value("on", written.line if written else None)


def parameter_without_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    # The firmware takes the last value of a parameter, so this goes from the end.
    decided: set[tuple[Chain, str]] = set()
    for setting in reversed(take_settings(facts, cure, found)):
        if setting.parameter == "enable_pin":
            _imply_no_pwm(setting.chain)
            decided.add((setting.chain, "no_pwm"))
        if setting.key and (setting.chain, setting.key) in decided:
            _note_if_needless(setting, cure, found)
            continue

        fault = _fault(setting, cure)
        if _works(setting, fault, facts):
            _note_if_needless(setting, cure, found)
        elif excuse := _excuse(setting, fault, facts, cure):
            found.doubt(excuse)
            continue
        else:
            _name_problem(setting, fault, facts, cure, found)

        _remark_on_header_pin(setting, cure)
        _keep(setting, fault, cure)
        decided.add((setting.chain, setting.key))


def flaw_without_harm(facts: Facts, cure: Cure, found: Findings) -> None:
    """The line's parameters are in effect, but perhaps from before it was last edited."""
    ours = [value.line for chain in cure.chains for value in chain.values.values()]
    for line in facts.config.lines:
        if line in ours and line.flaw and not line.flaw.is_slight and not cure.is_edited(line):
            found.note(f"{line.place}: the firmware may misread this line", line.advice)
            cure.edit(line)


def all_took_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    if cure.has_home() and not found.has_doubt:
        found.ok("every parameter took effect")
