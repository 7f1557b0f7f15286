# SPDX-License-Identifier: GPL-2.0-only
"""Problems of the dtoverlay lines. Afterwards, each chain of ours has one line: its home."""

from __future__ import annotations

from ..config import Line
from ..cure import Chain, Cure
from ..facts import Facts
from ..findings import Findings
from ..overlays import CHAIN_SYMBOL, COMPATIBLE, NAMES, ON_GPIOS, ON_SPI0, OURS, PARAMETERS


def _earlier_home(line: Line, chain: Chain) -> Line | None:
    """Under a filter that is in doubt, two lines may well be for two Pis."""
    if chain.home and not chain.home.doubt and not line.doubt:
        return chain.home
    return None


def _why_without_effect(line: Line, chain: Chain, facts: Facts) -> str:
    if line.skipped:
        return line.skipped
    if line.wrong_name:
        return "finds no overlay by that name"
    if first := _earlier_home(line, chain):
        place = first.place or chain.loaders[0].place
        return f"loads it a second time, after {place}, and both change the same chain"
    if not facts.system.has_file(line.overlay_file):
        return f"finds no {line.overlay_file}"
    if not facts.applied(line.overlay):
        return "has not been applied"
    return ""


def _ask_which_of_two(line: Line, chain: Chain, cure: Cure) -> None:
    first = _earlier_home(line, chain)
    if first and not line.skipped and not line.wrong_name and line.items != first.items:
        cure.ask("Take out the one that you do not want. "
                 f"For two chains, take {ON_SPI0} for one and",
                 f"{ON_GPIOS} for the other, or wire them in series and raise chips=. "
                 "Then run this again.")


def _make_it_load(line: Line, chain: Chain, cure: Cure) -> None:
    if not chain.home:
        chain.home = cure.append() if line.skipped or line.doubt else line
    if chain.home is not line:
        cure.unload(line)
    elif line.flaw or line.wrong_name:
        cure.edit(line)
    cure.load(chain, line.overlay)


def _judge(line: Line, chain: Chain, facts: Facts, cure: Cure, found: Findings) -> None:
    chain.loaders.append(line)
    fault = _why_without_effect(line, chain, facts)
    if not fault:
        found.ok(f"{line}, if this Pi passes {line.doubt}" if line.doubt else str(line))
        chain.home = chain.home or line
        return

    perhaps = f", perhaps because of {line.doubt}" if line.doubt else ""
    found.problem(f"{line} {fault}{perhaps}", line.advice)
    _ask_which_of_two(line, chain, cure)
    _make_it_load(line, chain, cure)


def line_without_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    ours = [line for line in facts.config.lines if line.overlay in OURS]
    # The best line for a chain comes first, and becomes its home.
    ours.sort(key=lambda line: 2 if line.skipped else bool(line.wrong_name))

    for line in ours:
        is_loaded = cure.loaded(line.overlay) is not None
        # If this Pi has another chain, a line under a filter may be for another Pi.
        has_other_chain = bool(cure.chains) and not facts.applied(line.overlay)

        if line.skipped and (is_loaded or has_other_chain):
            continue
        if line.doubt and has_other_chain:
            found.doubt(f"{line} has not been applied; "
                        f"cannot tell whether this Pi passes {line.doubt}")
        elif is_loaded and line.wrong_name == line.overlay:
            found.note(f"{line} finds no overlay, but another line loads it", line.advice)
            cure.drafts[line].items.clear()
            cure.unload(line)
        else:
            chain = cure.chain(line.overlay) or cure.add_chain(line.overlay)
            _judge(line, chain, facts, cure, found)


def _no_line(overlay: str, facts: Facts) -> str:
    return f"{facts.system.boot}/config.txt has no dtoverlay={overlay} line"


def _add_line(chain: Chain, facts: Facts, cure: Cure) -> None:
    """It gets the parameters that the running chain has, if there is one."""
    chain.home = cure.append()
    cure.load(chain, chain.overlay)
    cure.set(chain, "chips", "1")

    applied = facts.applied(chain.overlay)
    for name, parameter in PARAMETERS.items():
        value = applied.value(name) if applied else ""
        if value and value != parameter.default and name != "enable_pin":
            cure.set(chain, name, value)


def _running_without_line(chain: Chain, facts: Facts, cure: Cure, found: Findings) -> None:
    no_line = _no_line(chain.overlay, facts)
    if facts.overlays_with(COMPATIBLE.pattern):
        found.ok(f"{no_line}, but the device tree has a chain")
    elif "product" in facts.system.tree.at("/hat").properties:
        found.note(f"{no_line}; cannot tell whether the chain is the HAT's")
    else:
        found.problem(f"{no_line}, so the chain is gone after a reboot")
        _add_line(chain, facts, cure)


def missing_line(facts: Facts, cure: Cure, found: Findings) -> None:
    ours = [chain for chain in cure.chains if chain.overlay]
    homeless = [chain for chain in ours if not chain.home]

    if not cure.chains:
        found.problem(f"{_no_line(ON_SPI0, facts)}; give it your number of chips")
        _add_line(cure.add_chain(ON_SPI0), facts, cure)
    elif not ours:
        found.ok(f"{_no_line(ON_SPI0, facts)}, but the device tree has a chain")
    elif cure.is_settled():
        for chain in homeless:
            _running_without_line(chain, facts, cure, found)
    else:
        # A line that waits for a reboot has taken the place of the other overlay's.
        cure.chains = [chain for chain in cure.chains if chain not in homeless]


def _needs_our_chain(line: Line, facts: Facts) -> bool:
    words = facts.system.words(line.overlay_file) if line.overlay else []
    return CHAIN_SYMBOL in words and not any(map(COMPATIBLE.search, words))


def own_overlay_above_chain(facts: Facts, cure: Cure, found: Findings) -> None:
    """A user's own overlay finds the chain's label only from below our line."""
    if not cure.has_home():
        return

    # One that is skipped along with our line goes where that goes.
    skipped_like_ours = {line.skipped for chain in cure.chains for line in chain.loaders}
    for line in facts.config.lines:
        if any(line is chain.home for chain in cure.chains):
            return
        if line.skipped in {"", *skipped_like_ours} and _needs_our_chain(line, facts):
            found.problem(f"{line} has no chain to describe, since no line above it makes one")
            draft = cure.drafts[line]
            cure.append(draft.head, draft.items)
            draft.items = []
            cure.unload(line)


def names_without_effect(facts: Facts, cure: Cure, found: Findings) -> None:
    has_names = any(chain.node.children for chain in facts.chains)
    for line in facts.config.active():
        if not line.overlay.startswith(NAMES) or line.doubt:
            continue
        if not facts.system.has_file(line.overlay_file):
            found.problem(f"{line} finds no {line.overlay_file}", line.advice)
            cure.ask("Run 'sudo stp16dp05 names LIST.csv --install' with your list, or take that "
                     "line out.", "Then reboot, and run this again.")
        elif not has_names and not found.has_problem:
            found.problem(f"{line} has not been applied", line.advice)
