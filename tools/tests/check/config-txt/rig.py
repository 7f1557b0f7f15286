# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's boot partition in a folder, the tree that it boots into, and the check of both.

In a pattern, "*" stands for any text, and nothing else is special.
"""

import os
import re
from collections import Counter
from pathlib import Path

import firmware
import libfdt
import pin_owners
from follow import follow
from stp16dp05.check import check
from stp16dp05.devicetree import Tree
from stp16dp05.system import System

TOP = Path(__file__).resolve().parents[4]
BOOT = "/boot/firmware"
OURS = "dtoverlay=stp16dp05"
ON_GPIOS = "dtoverlay=stp16dp05-gpio"
NO_SPIDEV = "note  there is no /dev/spidev0"
AUDIO_OFF = ("[all]", "dtoverlay=", "dtparam=audio=off")

# The gist of Raspberry Pi OS's config.txt. What a test adds begins at line 9.
STOCK = ("# Enable audio", "dtparam=audio=on", "", "dtoverlay=vc4-kms-v3d",
         "[cm5]", "dtoverlay=dwc2,dr_mode=host", "", "[all]")


def has(text, pattern):
    start = 0
    for part in pattern.split("*"):
        start = text.find(part, start)
        if start < 0:
            return False
        start += len(part)
    return True


class Pi:
    def __init__(self, root, base, overlays):
        self.root = root
        self.base = base
        self.overlays = overlays
        self.stock = STOCK
        self.has_package = False
        self.said = ""

        model = libfdt.Fdt(base).getprop(0, "model").as_str()
        if "Zero 2" in model:
            self.filters = ["pi0", "pi0w", "pi02"]
        else:
            self.filters = ["pi" + re.search("Pi ([0-9])", model)[1]]
        self.is_pi5 = self.filters == ["pi5"]

        for name, overlay in overlays.items():
            self.write(f"overlays/{name}.dtbo", overlay)

    def file(self, name):
        """The name is absolute, or else in the boot partition."""
        return self.root / os.path.join(BOOT, name).lstrip("/")

    def write(self, name, content):
        self.file(name).parent.mkdir(parents=True, exist_ok=True)
        self.file(name).write_bytes(os.fsencode(content))

    def config_lines(self):
        return os.fsdecode(self.file("config.txt").read_bytes()).split("\n")

    def edit(self, *lines):
        self.write("config.txt", "\n".join([*self.stock, *lines, ""]))

    def reboot(self):
        self.booted = firmware.power_on(self.base, self.root / BOOT.lstrip("/"), self.filters)
        self.tree = firmware.sysfs_files(self.booted.fdt)
        self.write("/proc/cmdline", " ".join(self.booted.bootargs))

    def boot_with(self, *lines):
        self.edit(*lines)
        self.reboot()

    def system(self):
        return System(Tree(self.tree), BOOT, f"{BOOT}/overlays/", self.has_package, self.root)

    def run(self, is_report=False):
        """Returns the exit status. The output stays in self.said."""
        self.said, has_problem = check(self.system(), is_report)
        print(*map(ascii, self.config_lines()[len(self.stock):]), self.said, sep="\n")
        assert all(line.isprintable() for line in self.said.split("\n"))
        return int(has_problem)

    def says(self, status, pattern):
        assert self.run() == status
        self.has_said(pattern)

    def has_said(self, pattern):
        assert has(self.said, pattern)

    def never_said(self, pattern):
        assert not has(self.said, pattern)

    def has_no_complaint(self):
        self.says(0, "ok    config.txt:*ok    every parameter took effect"
                     "*ok    each pin has one job")
        self.never_said("note  ")

    def follow(self, keeps_spidev=False):
        """Does what the check has said, reboots, and expects all to be well."""
        cure = self.said.partition(NO_SPIDEV)[2 if keeps_spidev else 0]
        wiring = re.findall(".*header's pins.*\n", cure.partition("have the wires so:")[2])
        assert bool(wiring) == ("cannot see which pins your programs use" in cure)
        follow(cure, self.root, BOOT)
        if "Run 'sudo make install'" in cure:
            for name in "stp16dp05", "stp16dp05-gpio":
                self.write(f"overlays/{name}.dtbo", self.overlays[name])

        self.reboot()
        self.says(0, "ok    every parameter took effect*ok    each pin has one job")
        assert all(line in self.said for line in wiring)
        assert "Then " not in self.said.partition(NO_SPIDEV)[0]
        assert not re.search("stp16dp05|example", " ".join(self.booted.skipped))
        owners = Counter(pin for pin, _ in pin_owners.find_owners(self.booted.fdt))
        assert max(owners.values()) == 1

    def ends_as(self, line):
        assert [line for line in self.config_lines() if line.startswith("dtoverlay=stp")] == [line]

    def chain_has(self, name):
        """That property of the one chain"""
        value, = [files.get(name) for path, files in self.tree.items()
                  if path.endswith("/stp16dp05@0")]
        return value

    def has_spidev(self):
        node = self.tree["/__symbols__"]["spidev0"].decode().rstrip("\0")
        return all(self.tree[path].get("status", b"okay\0") == b"okay\0"
                   for path in (node, node.rpartition("/")[0]))

    # The four below boot with these lines, and with analogue audio off.

    def passes(self, *lines):
        self.boot_with(*lines, *AUDIO_OFF)
        self.has_no_complaint()

    def names(self, pattern, *lines):
        """It names that problem, and its cure works."""
        self.boot_with(*lines, *AUDIO_OFF)
        self.says(1, f"FAIL  *{pattern}")
        self.follow()

    def turns_into(self, our_line, pattern, *lines):
        self.names(pattern, *lines)
        self.ends_as(our_line)

    def asks(self, pattern, *lines):
        """It cannot tell what was meant, and so has no line to paste."""
        self.boot_with(*lines, *AUDIO_OFF)
        self.says(1, f"FAIL  *{pattern}*run this again")
        self.never_said("with:")
