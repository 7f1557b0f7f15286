# SPDX-License-Identifier: GPL-2.0-only
"""A test that takes "pi" runs on a Pi 3, "each_pi" on each model, "any_tree" on every tree."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[4]
sys.path += [str(TOP / folder) for folder in ("tools/install/python", "tools/rigs",
                                              "tools/tests/lib")]
sys.dont_write_bytecode = True
pytest.register_assert_rewrite("rig")

from rig import Pi  # noqa: E402
from stand_ins import OVERLAYS  # noqa: E402


def own_tree(name):
    return TOP / "tools/tests/lib" / f"{name}.dts"


def real_trees():
    """The oldest kernel's first"""
    folder = os.environ.get("PI_DTBS")
    return sorted(Path(folder).rglob("*.dtb") if folder else [],
                  key=lambda tree: re.sub("[0-9]+", lambda digits: digits[0].zfill(9), str(tree)))


def newest_trees():
    newest = {tree.name: tree for tree in real_trees() if tree.match("*-rpi-[345]-b.dtb")}
    return list(newest.values())


def compile_dts(source):
    return subprocess.run(["dtc", "-q", "-@", "-i", TOP / "dts", "-i", TOP / "kunit", "-O", "dtb"],
                          input=source.encode(), stdout=subprocess.PIPE, check=True).stdout


@pytest.fixture(scope="session")
def overlays():
    sources = {file.stem: file.read_text() for name in ("stp16dp05*", "example-panel")
               for file in TOP.glob(f"dts/{name}.dts")}
    for name, (source, parameters) in OVERLAYS.items():
        sources[name] = "/dts-v1/; /plugin/; / { __overrides__ { %s }; }; %s" % (parameters, source)
    return {name: compile_dts(source) for name, source in sources.items()}


def power_up(tree, overlays, folder):
    base = compile_dts(tree.read_text()) if tree.suffix == ".dts" else tree.read_bytes()
    return Pi(folder, base, overlays)


@pytest.fixture
def pi(overlays, tmp_path):
    return power_up(own_tree("pi-3"), overlays, tmp_path)


@pytest.fixture
def pi5(overlays, tmp_path):
    return power_up(own_tree("pi-5"), overlays, tmp_path)


@pytest.fixture(params=[own_tree("pi-3"), own_tree("pi-5"), *newest_trees()],
                ids=lambda tree: tree.stem)
def each_pi(request, overlays, tmp_path):
    return power_up(request.param, overlays, tmp_path)


@pytest.fixture(params=[own_tree("pi-3"), own_tree("pi-5"), *real_trees()],
                ids=lambda tree: f"{tree.parent.name}/{tree.stem}")
def any_tree(request, overlays, tmp_path):
    return power_up(request.param, overlays, tmp_path)
