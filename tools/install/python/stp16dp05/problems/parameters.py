# SPDX-License-Identifier: GPL-2.0-only
"""Problems of our overlays' parameters. Afterwards, each chain has the values that were meant."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

from .. import header
from ..config import Item, Kind, Line
from ..cure import Chain, Cure, Value
from ..facts import Facts
from ..findings import Findings
from ..meaning import Meant, meant_name, meant_value
from ..overlays import HELP, ON_GPIOS, ON_SPI0, OURS, PARAMETERS, has_parameter, is_pin
from ..spelling import number

# Other overlays have parameters of these names.
COMMON_NAMES = ("speed", "label")
# The running tree has no trace of these on a chain that lacks the PWM, OE or SDO.
MAY_BE_UNUSED = ("pwm_channel", "pwm_period", "oe_pin", "sdo_pin")


@dataclass(frozen=True)
class Setting:
    """An item of config.txt that is meant for a chain."""

    line: Line
    chain: Chain
    name: str
    given: str
    key: str  # The parameter that is meant, as in Chain.values, or nothing if there is no telling
    meant: Meant

    def __str__(self) -> str:
        return f"{self.line.place}: {self.name}={self.given}"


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
    meant = meant_name(setting.name)
    hint = f"{meant} is meant" if meant else f"see {HELP}"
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


# Why a parameter cannot work. The first that has a reason counts.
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
    # A flaw of its line is named once.
    return "" if cure.is_edited(setting.line) else setting.line.advice


def _scope_may_have(line: Line, name: str, facts: Facts) -> bool:
    """Whether the overlay above it may have a parameter of that name."""
    if not line.scope or not line.scope.overlay:
        return False
    words = facts.system.words(line.scope.overlay_file)
    if not words:
        return name in COMMON_NAMES
    # In a compiled overlay, one name may be stored as the end of another.
    return any(word.endswith(name) for word in words)


def _likeliest_chain(name: str, cure: Cure) -> Chain | None:
    if has_parameter(ON_SPI0, name):
        return cure.loaded(ON_SPI0) or cure.loaded(ON_GPIOS)
    return cure.loaded(ON_GPIOS) or cure.loaded(ON_SPI0)


def _chain_for_stray(line: Line, item: Item, facts: Facts, cure: Cure) -> Chain | None:
    """For an item outside the scope of any chain."""
    if line.skipped or line.scope is line or line.scope_overlay in OURS:
        return None
    if item.name not in PARAMETERS or _scope_may_have(line, item.name, facts):
        return None
    if any(facts.is_in_effect(overlay, item.name, item.value) for overlay in OURS):
        return None
    return _likeliest_chain(item.name, cure)


def _chain_for(line: Line, item: Item, facts: Facts, cure: Cure, found: Findings) -> Chain | None:
    if line.skipped != (line.scope.skipped if line.scope else ""):
        return None
    # What the base tree has goes there from any scope. A Pi 5 has no "audio", and skips it.
    if item.name in facts.system.tree.at("/__overrides__").properties or item.name == "audio":
        return None

    chain = next((chain for chain in cure.chains if line.scope in chain.loaders), None)
    if line.kind is Kind.BARE and not line.skipped:
        return chain or _likeliest_chain(meant_name(item.name), cure)
    if not chain:
        return _chain_for_stray(line, item, facts, cure)
    if line.scope is not line and not meant_name(item.name):
        found.note(f"{line.place}: neither {chain.name} nor this Pi has '{item.name}'; "
                   "it may be another model's")
        return None
    return chain


def _take_settings(facts: Facts, cure: Cure, found: Findings) -> list[Setting]:
    """Takes our items out of the drafts. They come back from the chains' values."""
    settings = []
    for line in facts.config.lines:
        draft = cure.drafts[line]
        for item in list(draft.items):
            chain = _chain_for(line, item, facts, cure, found)
            if not chain:
                continue

            key = meant_name(item.name)
            meant = meant_value(key, item.value, facts.system.tree) if key else Meant("")
            key = "oe_pin" if key == "enable_pin" else key
            settings.append(Setting(line, chain, item.name, item.value, key, meant))
            chain.holders.setdefault(key, []).append(line)
            draft.items.remove(item)
    return settings


def _works(setting: Setting, fault: str, facts: Facts) -> bool:
    """It has taken effect, or it will along with its overlay."""
    applied = facts.applied(setting.chain.name)
    if not applied:
        return not fault
    return all(applied.has(setting.name, text) for text in (setting.given, setting.meant.value))


def _name_problem(setting: Setting, fault: str, running: str, cure: Cure, found: Findings) -> None:
    text = f"{setting} does not work" if fault else f"{setting} has not taken effect"
    found.problem(f"{text}; the device tree has {running}" if running else text, fault)

    setting.chain.running = None
    if fault:
        cure.edit(setting.line)
    if fault and is_pin(setting.key):
        cure.must_rewire = True
    if not setting.meant.value:
        cure.ask(f"Correct {setting.name}={setting.given}, or take it out, and run this again.")


def _note_needless(setting: Setting, cure: Cure, found: Findings) -> None:
    found.note(f"{setting} does nothing on a line of its own, and another line sets it")
    cure.edit(setting.line)


def _judge(setting: Setting, fault: str, facts: Facts, cure: Cure, found: Findings) -> bool:
    """Returns whether the chain is to have it."""
    line = setting.line
    applied = facts.applied(setting.chain.name)
    running = applied.value(setting.name) if applied else ""

    if _works(setting, fault, facts):
        if line.kind is Kind.BARE:
            _note_needless(setting, cure, found)
        elif line.flaw and not line.flaw.is_slight and not cure.is_edited(line):
            found.note(f"{line.place}: the firmware may misread this line", line.advice)
            cure.edit(line)
    elif line.doubt and not cure.is_edited(line.scope):
        found.doubt(f"{setting} is not in effect, perhaps because of {line.doubt}")
        return False
    elif not fault and not running and setting.key in MAY_BE_UNUSED:
        found.doubt(f"{setting} has no use on this chain")
        return False
    else:
        _name_problem(setting, fault, running, cure, found)
    return True


def _remark_on_header_pin(setting: Setting, cure: Cure) -> None:
    """A GPIO's number that is good may still have been meant as a pin of the header."""
    if not is_pin(setting.key) or setting.meant.value != setting.given:
        return
    there = header.PINS.get(int(setting.given)) if setting.given.isdecimal() else None
    if isinstance(there, header.Gpio) and (setting.name != "oe_pin" or there in header.CHANNELS):
        cure.pin_remarks.insert(0, f"{setting.name}={setting.given} means GPIO{setting.given}. "
                                   f"Header pin {setting.given} is {there}.")


def _keep(setting: Setting, fault: str, cure: Cure) -> bool:
    """Returns whether the chain can have it."""
    chain, line = setting.chain, setting.line
    if not has_parameter(chain.name, setting.key):
        # A pin that only the other overlay can move is a reason to take that one.
        if not is_pin(setting.key) or cure.loaded(ON_GPIOS):
            return False
        cure.must_leave_spi0 = True

    chain.values[setting.key] = Value(setting.meant.value, line)
    is_astray = line.scope is not chain.home and (fault or cure.is_edited(line.scope))
    if is_astray or line.kind is Kind.BARE:
        cure.set(chain, setting.key, setting.meant.value)
    return True


def parameter_without_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    # A later value overrules an earlier one, which then does not matter.
    decided: set[tuple[Chain, str]] = set()
    for setting in reversed(_take_settings(facts, cure, found)):
        chain = setting.chain
        if meant_name(setting.name) == "enable_pin":
            explicit = chain.values.get("no_pwm")
            chain.values["no_pwm"] = Value("on", explicit.line if explicit else None)
            decided.add((chain, "no_pwm"))
        if (chain, setting.key) in decided:
            if setting.line.kind is Kind.BARE:
                _note_needless(setting, cure, found)
            continue

        fault = _fault(setting, cure)
        if _judge(setting, fault, facts, cure, found):
            _remark_on_header_pin(setting, cure)
            if _keep(setting, fault, cure):
                decided.add((chain, setting.key))


def all_took_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    if cure.has_home() and not found.has_doubt:
        found.ok("every parameter took effect")
