# SPDX-License-Identifier: GPL-2.0-only
"""Reads the running system: its device tree, its command line and its overlays' files."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from .devicetree import Tree

TREE = "/sys/firmware/devicetree/base"


@dataclass(frozen=True)
class System:
    tree: Tree
    boot: str  # The folder of config.txt, or nothing if there is none
    overlay_prefix: str  # What the firmware puts before an overlay's name, from "/" on
    has_package: bool  # The driver came with the Debian package, and not by "make install".
    root: Path = Path("/")
    _words: dict[str, list[str]] = field(default_factory=dict, init=False)

    @property
    def is_pi5(self) -> bool:
        return "brcm,bcm2712" in self.tree.root.strings("compatible")

    @property
    def cmdline_txt(self) -> str:
        return f"{self.boot}/{self.tree.at('/chosen').text('os_prefix')}cmdline.txt"

    def path(self, file: str) -> Path:
        return self.root / file.lstrip("/")

    def words(self, file: str) -> list[str]:
        """Its printable words, or none if it cannot be read.

        Those of a compiled overlay include its nodes, labels, parameters and strings.
        """
        if file not in self._words:
            content = b""
            with suppress(OSError):
                content = self.path(file).read_bytes()
            self._words[file] = [word.decode() for word in re.findall(rb"[!-~]+", content)]
        return self._words[file]

    def has_file(self, file: str) -> bool:
        return bool(self.words(file))

    def overlay_file(self, name: str) -> str:
        return f"{self.overlay_prefix}{name}.dtbo"

    def is_blacklisted(self, module: str) -> bool:
        line = re.compile(rb"^blacklist " + module.replace("_", "[-_]").encode(), re.MULTILINE)
        for file in self.path("/etc/modprobe.d").glob("*.conf"):
            with suppress(OSError):
                if line.search(file.read_bytes()):
                    return True
        return False


def read_tree(top: str = TREE) -> Tree:
    files: dict[str, dict[str, bytes]] = {}
    for folder, _, names in os.walk(top):
        properties = files[folder.removeprefix(top)] = {}
        for name in names:
            # A few are for root alone, and none of those is about pins.
            with suppress(OSError), open(f"{folder}/{name}", "rb") as file:
                properties[name] = file.read()
    return Tree(files)
