# SPDX-License-Identifier: GPL-2.0-only
"""A device tree, from the files that sysfs shows for it."""

from __future__ import annotations

import os
import struct
from dataclasses import dataclass, field
from typing import Iterator


@dataclass(eq=False, repr=False)
class Node:
    name: str = ""
    parent: Node | None = None
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)

    def strings(self, name: str) -> list[str]:
        return os.fsdecode(self.properties.get(name, b"")).rstrip("\0").split("\0")

    def text(self, name: str) -> str:
        """The first of its strings, which is empty if there is no such property."""
        return self.strings(name)[0]

    def cells(self, name: str) -> tuple[int, ...]:
        value = self.properties.get(name, b"")
        return struct.unpack_from(f">{len(value) // 4}I", value)

    def cell(self, name: str, index: int = 0) -> int | None:
        cells = self.cells(name)
        return cells[index] if index < len(cells) else None

    def is_okay(self) -> bool:
        return self.text("status") in ("", "ok", "okay")

    def is_enabled(self) -> bool:
        """It is okay, and so is every node above it."""
        return self.is_okay() and (self.parent is None or self.parent.is_enabled())

    def is_under(self, other: Node) -> bool:
        return self.parent is not None and (self.parent is other or self.parent.is_under(other))

    def walk(self) -> Iterator[Node]:
        yield self
        for name in sorted(self.children):
            yield from self.children[name].walk()


class Tree:
    """A look-up that fails gives a new, empty node. That is no other node, and has nothing."""

    def __init__(self, files: dict[str, dict[str, bytes]]) -> None:
        """Takes each folder's files by its path, such as "" for the root and "/soc"."""
        self._paths = {"": Node()}
        for path in sorted(files):
            if path:
                above, _, name = path.rpartition("/")
                parent = self._paths[above]
                parent.children[name] = self._paths[path] = Node(name, parent)
            # The kernel adds a file "name" to each node, even to a list such as __overrides__.
            self._paths[path].properties = {name: value for name, value in files[path].items()
                                            if name != "name"}

        self.root = self._paths[""]
        self._phandles = {node.cell("phandle"): node for node in self._paths.values()
                          if "phandle" in node.properties}

    def at(self, path: str) -> Node:
        return self._paths[path] if path and path in self._paths else Node()

    def by_label(self, label: str) -> Node:
        return self.at(self.at("/__symbols__").text(label))

    def by_phandle(self, phandle: int | None) -> Node:
        return self._phandles.get(phandle) or Node()

    def labels(self, node: Node) -> list[str]:
        return [label for label in self.at("/__symbols__").properties
                if self.by_label(label) is node]
