# SPDX-License-Identifier: GPL-2.0-only
"""Reads config.txt into records of what it means to say.

Whether the firmware took it so is for the device tree to tell.
"""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from enum import Enum, auto

from . import filters
from .header import GPIOS, Gpio
from .meaning import meant_name
from .overlays import NAMES, ON_GPIOS, ON_SPI0, OURS, PARAMETERS, PARTS
from .spelling import Flaw, number, tidy, trim
from .system import System


class Kind(Enum):
    FILTER = auto()  # [pi4]
    OVERLAY = auto()  # dtoverlay=NAME,ITEM,...
    DTPARAM = auto()  # dtparam=ITEM,...
    BARE = auto()  # ITEM,... of ours without "dtparam=", which the firmware ignores
    GPIO = auto()  # gpio=4,17-19=op,dh
    SETTING = auto()  # One of PIN_SETTINGS


@dataclass(frozen=True)
class PinSetting:
    """A setting of the firmware that takes pins, and leaves no trace of them in the device tree."""

    gpios: range
    up_to_pi4: bool = True
    on_pi5: bool = True


PIN_SETTINGS = {
    "enable_jtag_gpio": PinSetting(range(22, 28)),
    "enable_uart": PinSetting(range(14, 16), on_pi5=False),
    "uart_2ndstage": PinSetting(range(14, 16), on_pi5=False),
    "enable_rp1_uart": PinSetting(range(14, 16), up_to_pi4=False),
}


@dataclass(frozen=True)
class Item:
    """A parameter as it is written: "chips=2", or "no_pwm"."""

    text: str

    @property
    def name(self) -> str:
        return self.text.partition("=")[0]

    @property
    def value(self) -> str:
        return self.text.partition("=")[2] if "=" in self.text else "on"


@dataclass(eq=False)
class Line:
    """Only this module changes one. A cure has drafts of its own."""

    kind: Kind
    place: str = ""  # Such as "config.txt:9", or nothing for a line that a cure adds
    head: str = ""  # What stands before its items; nothing for a dtparam line
    items: list[Item] = field(default_factory=list)
    flaw: Flaw | None = None
    skipped: str = ""  # Why the firmware passes it over
    doubt: str = ""  # A filter that may make it do so
    scope: Line | None = None  # The dtoverlay line that its items go to, or None for the base tree

    overlay: str = ""  # The overlay that it is meant to load
    overlay_file: str = ""  # The file that the firmware looks for
    wrong_name: str = ""  # What it has instead, if it is meant for one of ours and finds no file

    gpios: list[Gpio] = field(default_factory=list)  # Those that it sets, takes or tests

    def __str__(self) -> str:
        return f"{self.place}: {self.head}"

    @property
    def scope_overlay(self) -> str:
        return self.scope.overlay if self.scope else ""

    def mentions(self, gpio: Gpio) -> bool:
        """Whether it hints that something other than a chain is wired to that pin."""
        if gpio in self.gpios:
            return True
        return self.scope_overlay not in OURS and any(
            re.search("pin|gpio|interrupt", item.name) and number(item.value) == gpio.number
            for item in self.items)

    @property
    def advice(self) -> str:
        return self.flaw.advice if self.flaw else ""


@dataclass(frozen=True)
class BaseParameter:
    """What a parameter of the base tree was last set to."""

    line: Line
    value: str

    @property
    def is_on(self) -> bool:
        return bool(number(self.value))


@dataclass
class Config:
    lines: list[Line] = field(default_factory=list)
    stale_file: str = ""  # Another config.txt with device tree lines, which the firmware ignores
    damaged_file: str = ""  # One that is not text
    unreadable_file: str = ""
    read_error: OSError | None = None
    cr_files: set[str] = field(default_factory=set)  # Those whose lines end in CR alone

    def active(self) -> list[Line]:
        return [line for line in self.lines if not line.skipped]

    def settings(self) -> list[Line]:
        """The last line for each, which is the one that counts."""
        last = {line.head.partition("=")[0]: line for line in self.active()
                if line.kind is Kind.SETTING}
        return list(last.values())

    def base_parameters(self) -> dict[str, BaseParameter]:
        return {item.name: BaseParameter(line, item.value)
                for line in self.active() for item in line.items
                if line.kind is not Kind.BARE and not is_for_hdmi(line, item)}


def is_for_hdmi(line: Line, item: Item) -> bool:
    """The display's overlay has a parameter "audio" of its own."""
    return item.name == "audio" and line.scope_overlay.startswith("vc4-kms-v3d")


def _items(text: str) -> list[Item]:
    return [Item(word) for word in text.split(",") if word]


def _listed_gpios(text: str) -> list[Gpio]:
    """Takes a list such as 4,17-19."""
    ranges = re.findall("([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    return [gpio for gpio in GPIOS
            if any(int(first) <= gpio.number <= int(last or first) for first, last in ranges)]


def _overlay_file(given: str, name: str, system: System) -> str:
    """A name with .dtbo is a path from the top. A Pi 5 may have a file of its own."""
    if given.endswith(".dtbo"):
        return f"{system.boot}/{given}"
    for_pi5 = system.overlay_file(f"{name}-pi5")
    return for_pi5 if system.is_pi5 and system.has_file(for_pi5) else system.overlay_file(name)


def _overlay_line(raw: str, system: System) -> Line:
    tidied = tidy(raw)
    given, *rest = re.split("[,:]", tidied.text, maxsplit=1)
    # The boot partition ignores case.
    path = given.lower().removesuffix("-overlay")
    name = os.path.basename(path).removesuffix(".dtbo")
    line = Line(Kind.OVERLAY, head=f"dtoverlay={given}", items=_items("".join(rest)),
                flaw=tidied.flaw, overlay=name, overlay_file=_overlay_file(given, path, system))

    # The firmware takes a comment right after the name for a part of it.
    ends_in_comment = name in OURS and tidied.has_comment and not rest
    is_known = path in OURS or name.startswith(NAMES) or system.has_file(line.overlay_file)
    if re.search("sta?p[01]", name) and (ends_in_comment or not is_known):
        line.wrong_name = name
        line.overlay = ON_GPIOS if re.search("gpio|[-_]g", name) else ON_SPI0
        if name in PARTS and name != ON_SPI0:
            line.items.insert(0, Item(f"part={name}"))
    return line


def _setting_line(name: str, value: int, system: System) -> Line:
    setting = PIN_SETTINGS[name]
    takes_pins = value and (setting.on_pi5 if system.is_pi5 else setting.up_to_pi4)
    gpios = [Gpio(number) for number in setting.gpios] if takes_pins else []
    return Line(Kind.SETTING, head=f"{name}={value}", gpios=gpios)


def _bare_line(text: str, system: System) -> Line | None:
    """The line may begin with a slip for "dtparam=", or go on from the one above."""
    text = re.sub(r"^(\w*(param|overlay)\w*[=: \t]|,)\s*", "", text, flags=re.IGNORECASE)
    # A sign such as "#" or ";" is meant to switch the line off, and is no slip of the hand.
    if not text[:1].isalpha():
        return None

    # As in "chips 2" or "chips: 2"
    text = re.sub(r"^(\w+)[: \t]+(?=[0-9])", r"\1=", text)
    items = _items(tidy(f"dtparam={text}").text)
    if items and meant_name(items[0].name, items[0].value, system.tree):
        return Line(Kind.BARE, items=items)
    return None


def _parse(raw: str, system: System) -> Line | None:
    """None for a line that has nothing to do with a chain."""
    text = trim(raw)
    if re.match(r"(dt|device_tree_)overlay[= \t]", text, re.IGNORECASE):
        line = _overlay_line(raw, system)
        is_parameter = line.overlay.partition("=")[0] in PARAMETERS
        if not is_parameter or system.has_file(line.overlay_file):
            return line
    if re.match(r"(dt|device_tree_)param[= \t]", text, re.IGNORECASE):
        tidied = tidy(raw)
        return Line(Kind.DTPARAM, items=_items(tidied.text), flaw=tidied.flaw)
    if found := re.match("gpio=([-0-9,]+)=[a-z0-9,]+", "".join(text.lower().split())):
        return Line(Kind.GPIO, head=found[0], gpios=_listed_gpios(found[1]))
    if (found := re.match(r"(\w+)[= \t]+(\w+)", text)) and found[1] in PIN_SETTINGS:
        return _setting_line(found[1], number(found[2]) or 0, system)
    return _bare_line(text, system)


class _Reader:
    """Goes through a file and those that it includes, in the firmware's order."""

    def __init__(self, system: System, config: Config, ignored: str = "") -> None:
        self._system = system
        self._config = config
        self._ignored = ignored  # Why the firmware reads none of this
        self._section = filters.Section(system.tree)
        self._open_files: set[str] = set()
        self._last_overlay: Line | None = None
        self._last_active_overlay: Line | None = None

    def read(self, file: str, shown_as: str) -> None:
        self._open_files.add(file)
        for index, raw in enumerate(self._text_of(file).split("\n")):
            self._take_all(raw.removesuffix("\r"), file, f"{shown_as}:{index + 1}")
        self._open_files.remove(file)

    def _text_of(self, file: str) -> str:
        try:
            text = os.fsdecode(self._system.path(file).read_bytes())
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            return ""
        except OSError as error:
            self._config.unreadable_file = file
            self._config.read_error = error
            return ""

        if "\0" in text:
            self._config.damaged_file = file
            return ""
        return text

    def _why_skipped(self) -> str:
        failed = self._section.failed()
        if self._ignored or not failed:
            return self._ignored
        return f"is under {failed}, which this Pi skips"

    def _take_all(self, raw: str, file: str, place: str) -> None:
        """An editor may show several lines where the firmware, which goes by LF, sees one."""
        parts = [part for part in raw.split("\r") if part]
        if len(parts) < 2:
            self._take(raw, place)
            return

        count = len(self._config.lines)
        for part in parts:
            self._take(part, place)
        if len(self._config.lines) > count:
            self._config.cr_files.add(file)

    def _take(self, raw: str, place: str) -> None:
        text = raw.strip(" \t\N{BYTE ORDER MARK}")
        if found := re.match(r"\[([^]]*)\]", text):
            name = found[1].lower()
            self._section.enter(name)
            tested = [gpio for gpio in GPIOS if name.startswith(f"gpio{gpio.number}=")]
            self._config.lines.append(Line(Kind.FILTER, place, filters.shown(name), gpios=tested))
        elif found := re.fullmatch(r"include[ \t]+(.*)", text):
            file = f"{self._system.boot}/{found[1]}"
            if not self._why_skipped() and file not in self._open_files:
                self.read(file, found[1])
        elif line := _parse(raw, self._system):
            line.place = place
            self._add(line)

    def _add(self, line: Line) -> None:
        line.skipped = self._why_skipped()
        if line.kind is Kind.OVERLAY:
            self._last_overlay = line
            if not line.skipped:
                self._last_active_overlay = line

        line.scope = self._last_overlay if line.skipped else self._last_active_overlay
        line.doubt = self._section.in_doubt()
        if line.scope and not line.doubt:
            line.doubt = line.scope.doubt
        self._config.lines.append(line)


def read_config(system: System) -> Config:
    config = Config()
    if not system.boot:
        return config

    file = f"{system.boot}/config.txt"
    _Reader(system, config).read(file, "config.txt")

    # A guide for another release may have led to a config.txt in the other place.
    other = "/boot/firmware/config.txt" if system.boot == "/boot" else "/boot/config.txt"
    if system.words(other) != system.words(file):
        stale = Config()
        _Reader(system, stale, f"is not read, since the firmware takes {file}").read(other, other)
        config.lines += stale.lines
        if any(line.kind in (Kind.OVERLAY, Kind.DTPARAM) for line in stale.lines):
            config.stale_file = other
    return config
