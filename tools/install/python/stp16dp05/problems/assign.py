# SPDX-License-Identifier: GPL-2.0-only
"""Decides which items of config.txt are meant for which chain."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..config import Item, Kind, Line
from ..cure import Chain, Cure
from ..facts import Facts
from ..findings import Findings
from ..meaning import Meant, meant_name, meant_value
from ..overlays import ON_GPIOS, ON_SPI0, OURS, PARAMETERS, has_parameter

# Other overlays have parameters of these names.
COMMON_NAMES = ("speed", "label")


@dataclass(frozen=True)
class Setting:
    """An item of config.txt that is meant for a chain."""

    line: Line
    chain: Chain
    name: str
    given: str
    parameter: str  # The one that is meant, or nothing if there is no telling
    meant: Meant

    @property
    def key(self) -> str:
        """That of its value in Chain.values."""
        return "oe_pin" if self.parameter == "enable_pin" else self.parameter

    def __str__(self) -> str:
        return f"{self.line.place}: {self.name}={self.given}"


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


def _chain_for_bare(line: Line, item: Item, facts: Facts, cure: Cure) -> Chain | None:
    """For a line without "dtparam=" outside the scope of any chain."""
    name = item.name.lower()
    is_guess = name not in PARAMETERS
    if line.skipped or _scope_may_have(line, name, facts) or (is_guess and line.scope_overlay):
        return None
    return _likeliest_chain(meant_name(name, item.value, facts.system.tree), cure)


def _chain_for(line: Line, item: Item, facts: Facts, cure: Cure, found: Findings) -> Chain | None:
    if line.skipped != (line.scope.skipped if line.scope else ""):
        return None
    # What the base tree has goes there from any scope. A Pi 5 has no "audio", and skips it.
    if item.name in facts.system.tree.at("/__overrides__").properties or item.name == "audio":
        return None

    chain = next((chain for chain in cure.chains if line.scope in chain.loaders), None)
    if line.kind is Kind.BARE:
        return chain or _chain_for_bare(line, item, facts, cure)
    if not chain:
        return _chain_for_stray(line, item, facts, cure)
    if line.scope is not line and not meant_name(item.name, item.value, facts.system.tree):
        found.note(f"{line.place}: neither {chain.name} nor this Pi has '{item.name}'; "
                   "it may be another model's")
        return None
    return chain


def _setting(line: Line, item: Item, chain: Chain, facts: Facts) -> Setting:
    tree = facts.system.tree
    parameter = meant_name(item.name, item.value, tree)
    meant = meant_value(parameter, item.value, tree) if parameter else Meant("")
    return Setting(line, chain, item.name, item.value, parameter, meant)


def _is_contradicted(guess: Setting, settings: list[Setting]) -> bool:
    """Whether its parameter is also given by its right name, with another value of its own."""
    if not guess.parameter or guess.name in PARAMETERS:
        return False
    harmless = (guess.meant.value, PARAMETERS[guess.parameter].default)
    return any(other.chain is guess.chain and other.name == guess.parameter
               and other.meant.value not in harmless for other in settings)


def take_settings(facts: Facts, cure: Cure, found: Findings) -> list[Setting]:
    """Takes our items out of the drafts. They come back from the chains' values."""
    settings = []
    for line in facts.config.lines:
        draft = cure.drafts[line]
        for item in list(draft.items):
            if chain := _chain_for(line, item, facts, cure, found):
                settings.append(_setting(line, item, chain, facts))
                chain.holders.setdefault(settings[-1].key, []).append(line)
                draft.items.remove(item)

    return [replace(setting, parameter="", meant=Meant("")) if _is_contradicted(setting, settings)
            else setting for setting in settings]
