# SPDX-License-Identifier: GPL-2.0-only
"""Our two overlays: their parameters, and where each one lands in the device tree."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from .devicetree import Node
from .spelling import number

ON_SPI0 = "stp16dp05"
ON_GPIOS = "stp16dp05-gpio"
OURS = (ON_SPI0, ON_GPIOS)
# What "stp16dp05 names --install" calls its overlay. With --chain, more follows.
NAMES = "stp16dp05-names"
# The label by which a later overlay reaches the chain's node
CHAIN_SYMBOL = "stp16dp05_chain"

# A Pi 5 may read SDO too early on GPIOs. At this speed or less, its kernel waits between edges.
PI5_GPIO_SPEED = 1000000

SHARE = "/usr/share/leds-stp16dp05"
HELP = f"{SHARE}/README"

COMPATIBLE = re.compile("st,sta?p[01]")
PARTS = ("stp16dp05", "stp16dps05", "stp16dpp05", "stp16dpps05", "stap16dps05", "stap16dpps05",
         "stp08dp05", "stap08dp05", "stp16cp05", "stp16cps05", "stp08cp05", "stp16cpc26",
         "stp16cpps05", "stp16c596")


class Form(Enum):
    TEXT = auto()
    NUMBER = auto()  # One cell of the property
    PIN = auto()  # The same, and it is a GPIO's number
    ON_IF_PRESENT = auto()
    ON_IF_ABSENT = auto()
    ON_IF_FILLED = auto()


@dataclass(frozen=True)
class Parameter:
    form: Form
    property: str
    cell: int = 0
    default: str = ""
    is_of_bus: bool = False  # The property is in the node above the chain's.
    overlays: tuple[str, ...] = OURS
    units: dict[str, int] = field(default_factory=dict)  # What people write after the number


HERTZ = {"hz": 1, "k": 1000, "khz": 1000, "m": 1000000, "mhz": 1000000}
OHMS = {"r": 1, "ohm": 1, "ohms": 1, "k": 1000, "kohm": 1000, "kohms": 1000}
MILLISECONDS = {"ms": 1, "s": 1000, "sec": 1000}

# A cure writes them in this order.
PARAMETERS = {
    "part": Parameter(Form.TEXT, "compatible", default="stp16dp05"),
    "label": Parameter(Form.TEXT, "label"),
    "chips": Parameter(Form.NUMBER, "st,chain-length", default="1"),
    "leds": Parameter(Form.NUMBER, "st,num-leds"),
    "speed": Parameter(Form.NUMBER, "spi-max-frequency", default="4000000", units=HERTZ),
    "rext": Parameter(Form.NUMBER, "st,rext-ohms", units=OHMS),
    "scan_interval": Parameter(Form.NUMBER, "st,scan-interval-ms", units=MILLISECONDS),
    "scan_lit_only": Parameter(Form.ON_IF_PRESENT, "st,scan-lit-only", default="off"),
    "clk_pin": Parameter(Form.PIN, "sck-gpios", cell=1, default="22",
                         is_of_bus=True, overlays=(ON_GPIOS,)),
    "sdi_pin": Parameter(Form.PIN, "mosi-gpios", cell=1, default="23",
                         is_of_bus=True, overlays=(ON_GPIOS,)),
    "sdo_pin": Parameter(Form.PIN, "miso-gpios", cell=1, default="24",
                         is_of_bus=True, overlays=(ON_GPIOS,)),
    "le_pin": Parameter(Form.PIN, "latch-gpios", cell=1, default="25"),
    "oe_pin": Parameter(Form.PIN, "enable-gpios", cell=1, default="12"),
    "enable_pin": Parameter(Form.PIN, "enable-gpios", cell=1),
    "pwm_channel": Parameter(Form.NUMBER, "pwms", cell=1, default="0"),
    "pwm_period": Parameter(Form.NUMBER, "pwms", cell=2, default="50000", units={"ns": 1}),
    "no_pwm": Parameter(Form.ON_IF_ABSENT, "pwms", default="off"),
    "no_oe": Parameter(Form.ON_IF_ABSENT, "enable-gpios", default="off"),
    "no_sdo": Parameter(Form.ON_IF_PRESENT, "spi-rx-bus-width", default="off"),
    "keep_cs": Parameter(Form.ON_IF_FILLED, "cs-gpios", default="off",
                         is_of_bus=True, overlays=(ON_SPI0,)),
}


def has_parameter(overlay: str, name: str) -> bool:
    return name in PARAMETERS and overlay in PARAMETERS[name].overlays


def is_pin(name: str) -> bool:
    return name in PARAMETERS and PARAMETERS[name].form is Form.PIN


def _switch(is_on: bool) -> str:
    return "on" if is_on else "off"


@dataclass(frozen=True)
class Applied:
    """One of our overlays, as the running tree has it."""

    overlay: str
    node: Node

    def value(self, name: str) -> str:
        """As config.txt would give it, or nothing if the tree has no trace of it."""
        if not has_parameter(self.overlay, name):
            return ""

        parameter = PARAMETERS[name]
        node = self.node
        if parameter.is_of_bus and node.parent:
            node = node.parent

        if name == "part":
            return node.text(parameter.property).removeprefix("st,")
        if parameter.form is Form.TEXT:
            return node.text(parameter.property)
        if parameter.form is Form.ON_IF_PRESENT:
            return _switch(parameter.property in node.properties)
        if parameter.form is Form.ON_IF_ABSENT:
            return _switch(parameter.property not in node.properties)
        if parameter.form is Form.ON_IF_FILLED:
            return _switch(bool(node.cells(parameter.property)))

        cell = node.cell(parameter.property, parameter.cell)
        if cell is None:
            return parameter.default if name == "chips" else ""
        return str(cell)

    def has(self, name: str, given: str) -> bool:
        value = self.value(name)
        if not value:
            return False
        if name == "label":
            return value == given
        if name == "part":
            return value == given.lower()
        if value == "on":
            return bool(number(given))
        return number(value) == number(given)
