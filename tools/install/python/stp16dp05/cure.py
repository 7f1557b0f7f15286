# SPDX-License-Identifier: GPL-2.0-only
"""The cure: config.txt and the chains as they are to be.

A check that names a problem also mends it here, and the later checks judge the result. So
there is one cure for all problems, and it has been tried against the running tree.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from . import header
from .config import Item, Kind, Line
from .facts import SIGNALS, Facts, Owner, Wiring
from .header import Channel, Gpio, Resource
from .overlays import ON_GPIOS, ON_SPI0, OURS, PARAMETERS, PI5_GPIO_SPEED, has_parameter
from .spelling import number


def pin_parameter(signal: str) -> str:
    return f"{signal.lower()}_pin"


@dataclass(frozen=True)
class Value:
    text: str  # Nothing for the default
    line: Line | None  # The one that is to have it, or None if another parameter implies it


@dataclass(eq=False)
class Chain:
    """It is settled while the running tree shows what its lines will do. Its wiring is then the
    running one, and otherwise follows from its values."""

    name: str  # Our overlay that the user has chosen, or else the name of its node
    overlay: str  # Our overlay that is to make it, if any
    running: Wiring | None = None  # None once it is unsettled

    home: Line | None = None  # The line that is to load it
    loaders: list[Line] = field(default_factory=list)  # Each line that was meant to
    # By the parameter's name, for which enable_pin counts as oe_pin with no_pwm:
    values: dict[str, Value] = field(default_factory=dict)
    holders: dict[str, list[Line]] = field(default_factory=dict)  # Each line that has it now
    changed: set[str] = field(default_factory=set)

    @property
    def has_left_spi0(self) -> bool:
        return self.name == ON_SPI0 and self.overlay == ON_GPIOS

    def unsettle(self) -> None:
        self.running = None

    def changes(self, line: Line) -> bool:
        """Whether a parameter comes to that line, or leaves it."""
        return any(line is self.home or line in self.holders.get(name, [])
                   for name in self.changed)

    def given(self, name: str) -> str:
        return self.values[name].text if name in self.values else ""

    def number(self, name: str) -> int:
        return number(self.given(name) or PARAMETERS[name].default) or 0

    def wiring(self) -> Wiring:
        if self.running:
            return self.running

        wiring = Wiring()
        for signal in SIGNALS.values():
            if has_parameter(self.overlay, pin_parameter(signal)):
                wiring.gpios[signal] = Gpio(self.number(pin_parameter(signal)))
            else:
                wiring.gpios[signal] = header.SPI0[signal]

        if self.number("no_sdo") and self.overlay == ON_GPIOS:
            del wiring.gpios["SDO"]
        if self.number("no_oe"):
            del wiring.gpios["OE"]
        elif not self.number("no_pwm"):
            wiring.channel = self._channel(wiring.gpios["OE"])
        return wiring

    def _channel(self, oe: Gpio) -> Channel:
        if self.given("pwm_channel"):
            return Channel(self.number("pwm_channel"))
        return assumed_channel(oe)


def assumed_channel(oe: Gpio) -> Channel:
    """An overlay cannot tell the model, so ours take that of a Pi 4."""
    return Channel(oe.number % 2)


@dataclass
class Draft:
    """A line as it is to be, but for the parameters in the chains' values."""

    head: str
    items: list[Item]
    is_edited: bool = False  # For its own sake; see Chain.changes() too.


class Cure:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.drafts = {line: Draft(line.head, list(line.items)) for line in facts.config.lines}
        self.owners: dict[Resource, Owner] = dict(facts.owners)
        self.chains = [Chain(chain.name, chain.name if chain.name in OURS else "", chain.wiring)
                       for chain in facts.chains]
        self._sort_chains()

        self.must_leave_spi0 = False
        self.must_rewire = False
        self.spidev_note = ""  # If there is one, a second cure follows that keeps spidev.
        self.question: tuple[str, ...] = ()
        self.costs: list[str] = []  # Lines on what the user gives up, or must do besides
        self.pin_remarks: list[str] = []  # Lines that go with the wiring

    def _sort_chains(self) -> None:
        """Of two chains that want a pin, the first keeps it. Ours are easier to move."""
        self.chains.sort(key=lambda chain: chain.overlay)

    def chain(self, name: str) -> Chain | None:
        return next((chain for chain in self.chains if chain.name == name), None)

    def loaded(self, overlay: str) -> Chain | None:
        """That overlay's chain, if a line is to load it."""
        chain = self.chain(overlay)
        return chain if chain and chain.home else None

    def has_home(self) -> bool:
        return any(chain.home for chain in self.chains)

    def is_settled(self) -> bool:
        return all(chain.running for chain in self.chains)

    def add_chain(self, overlay: str) -> Chain:
        chain = Chain(overlay, overlay)
        self.chains.append(chain)
        self._sort_chains()
        return chain

    def ask(self, *question: str) -> None:
        """There is no cure until the user has done that."""
        self.question = question

    def add_cost(self, *lines: str) -> None:
        self.costs += [line for line in lines if line not in self.costs]

    def edit(self, line: Line) -> None:
        """Has the user write it anew, which rids it of any flaw."""
        self.drafts[line].is_edited = True

    def is_edited(self, line: Line | None) -> bool:
        return line is not None and self.drafts[line].is_edited

    def append(self, head: str = "", items: list[Item] | None = None) -> Line:
        """Adds a dtoverlay line at the end of config.txt, under [all]."""
        line = Line(Kind.OVERLAY)
        self.drafts[line] = Draft(head, items or [], is_edited=True)
        return line

    def is_after(self, line: Line | None, other: Line) -> bool:
        order = list(self.drafts)
        return line is not None and order.index(line) > order.index(other)

    def unload(self, line: Line) -> None:
        """Takes the overlay off its line. What follows must not fall into the scope above."""
        lines = self.facts.config.lines
        following = lines[lines.index(line) + 1:]
        ends_scope = not line.skipped and not line.doubt and following and not following[0].overlay
        self.drafts[line].head = "dtoverlay=" if ends_scope else ""
        self.edit(line)

    def load(self, chain: Chain, overlay: str) -> None:
        assert chain.home
        self.drafts[chain.home].head = f"dtoverlay={overlay}"
        chain.overlay = overlay
        chain.unsettle()

    def set(self, chain: Chain, name: str, text: str) -> None:
        """Puts that parameter on the chain's own line, and on no other. Nothing is the default."""
        if not chain.home:
            self.ask(f"Put that right in the overlay that describes {chain.name}, and reboot.")
            return

        if text or chain.given(name):
            chain.changed.add(name)
        chain.values[name] = Value(text, chain.home)
        chain.unsettle()

    def replace_item(self, line: Line, name: str, new: Item | None) -> None:
        """For a parameter that is not ours. None takes it out."""
        draft = self.drafts[line]
        items = [new if item.name == name else item for item in draft.items]
        draft.items = [item for item in items if item]
        self.edit(line)

    def give_to_spi0(self, gpios: list[Gpio]) -> None:
        """SPI0 is to have these of its pins, and no others."""
        spi0 = self.facts.system.tree.by_label("spi0")
        for gpio in [*header.SPI0_CHIP_SELECTS, *header.SPI0.values()]:
            owner = self.facts.owners.get(gpio)
            if owner and owner.node is not spi0:
                continue
            self.owners.pop(gpio, None)
            if gpio in gpios:
                self.owners[gpio] = replace(owner or Owner(""), role="a chip select of SPI0")

    def leave_spi0(self) -> None:
        chain = self.chain(ON_SPI0)
        if self.loaded(ON_GPIOS):
            self.ask(f"Wire both chains in series on {ON_GPIOS}, "
                     f"and take out the line of {ON_SPI0}.")
        elif chain:
            self.set(chain, "keep_cs", "")
            if chain.home:
                self.load(chain, ON_GPIOS)
                self.edit(chain.home)
                self.must_rewire = True
        self.give_to_spi0([*header.SPI0_CHIP_SELECTS, *header.SPI0.values()])

    def slow_down_on_pi5(self) -> None:
        """For a chain that is new on GPIOs, if the cure writes its line and it is to scan."""
        for chain in self.chains:
            is_new = chain.overlay == ON_GPIOS and not self.facts.applied(ON_GPIOS)
            if not (self.facts.system.is_pi5 and is_new and self.is_edited(chain.home)):
                continue
            if chain.number("no_sdo") or chain.number("no_oe"):
                continue
            # A speed that was chosen for SPI0 says nothing of this overlay.
            is_chosen = chain.given("speed") and not chain.has_left_spi0
            if not is_chosen and chain.number("speed") > PI5_GPIO_SPEED:
                self.set(chain, "speed", str(PI5_GPIO_SPEED))
                self.add_cost(f"Above speed={PI5_GPIO_SPEED}, "
                              "a Pi 5 may read SDO too early on these pins.")
