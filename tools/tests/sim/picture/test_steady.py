# SPDX-License-Identifier: GPL-2.0-only
"""From looks at sliced light to levels, on random scenes whose true levels are known."""

import random

import pytest

from simulator import SEED
from stp16sim.board import Look
from stp16sim.steady import Steadier

OUTPUTS = 32
LOOK_NS = 50_000_000


class Sliced:
    """Each LED's sum of light is up to a slice behind, or up to 30 ms of its own light."""

    def __init__(self, slice_ns):
        self.draw = random.Random(SEED + slice_ns)
        self._slice_ns = slice_ns
        self._steadier = Steadier(OUTPUTS)
        self._looks = 0
        self._ideal_ns = [0.0] * OUTPUTS
        self._lit_ns = [0] * OUTPUTS

    def look(self, levels):
        self._looks += 1
        for output, level in enumerate(levels):
            self._ideal_ns[output] += LOOK_NS * level / 255
            behind = self.draw.random() * min(self._slice_ns, 30_000_000 * level / 255)
            self._lit_ns[output] = int(self._ideal_ns[output] - behind)
        now = self._looks * LOOK_NS
        return self._steadier.levels(Look(now, 0, now // self._slice_ns, tuple(self._lit_ns),
                                          set(), ""))


def near(levels):
    return [pytest.approx(level, abs=1.5 + level / 10) for level in levels]


@pytest.mark.parametrize("slice_ns", [300_000, 1_000_000, 3_000_000])
def test_a_scene_shows_within_a_second_and_then_stands_still(slice_ns):
    light = Sliced(slice_ns)
    for _ in range(10):
        levels = [light.draw.choice([0, 255, 1, 4, light.draw.randrange(256)])
                  for _ in range(OUTPUTS)]
        shown = [light.look(levels) for _ in range(120)]
        assert shown[20] == near(levels)
        assert [level > 0 for level in shown[20]] == [level > 0 for level in levels]
        # A small change may take the longest mean to show.
        assert all(later == shown[45] for later in shown[45:])


def test_a_blink_shows_in_its_own_look():
    light = Sliced(1_000_000)
    for look in range(200):
        levels = [255 * (look % (2 + output) == 0) for output in range(OUTPUTS)]
        shown = light.look(levels)
        assert look < 2 or [level > 127 for level in shown] == [level > 0 for level in levels]


def test_a_fade_is_followed_closely_and_in_small_steps():
    light = Sliced(1_000_000)
    shown = [light.look([level] * OUTPUTS)[0] for level in range(0, 256, 5)]
    assert shown == [pytest.approx(level, abs=30) for level in range(0, 256, 5)]
    assert shown == sorted(shown) and len(set(shown)) > 25
