# SPDX-License-Identifier: GPL-2.0-only
"""The fixture "names" takes a list through the command's steps, for a chain of two chips."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[3] / "install/python"))
sys.dont_write_bytecode = True

from stp16dp05.names import Request, read_leds  # noqa: E402
from stp16dp05.names.errors import Refusal  # noqa: E402
from stp16dp05.names.target import Target  # noqa: E402


class Names:
    def __init__(self):
        self.chain = Target(label="panel", chips=2, origin="config.txt:9")
        self.notes = ""

    def __call__(self, content, first=None, is_only=False):
        """Returns each LED's outputs, by its name in sysfs."""
        file = Path("list.csv")
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        self.leds, notes = read_leds(Request(file, first, is_only, None, False), self.chain)
        self.notes = "\n".join(notes)
        return {led.sysfs_name(self.chain.label): [output.number for output in led.outputs]
                for led in self.leds}

    def refusal(self, content, **options):
        with pytest.raises(Refusal) as raised:
            self(content, **options)
        return "\n".join(raised.value.args)


@pytest.fixture
def names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Names()
