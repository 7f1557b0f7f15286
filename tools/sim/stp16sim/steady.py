# SPDX-License-Identifier: GPL-2.0-only
"""Turns looks at the light into levels that follow a change at once, and otherwise hold still.

An LED among time slices is on or off at any moment, so its mean from one look to the next is off
by a slice or two, and by what a scan takes. That error does not grow with time. So each LED is
given its mean since it last changed, and a change is more light, or less, than the error explains.
"""

from __future__ import annotations

from collections import deque

from .board import FULL, Look

# A look that follows the last sooner than this is mostly error.
LEAST_NS = 25_000_000

# These count looks: the latest that are tried for a change, and the longest mean.
WINDOWS = (1, 2, 4, 8, 16)
LONGEST = 40
# A level that is off by more than the slack moves. It may then go on the same way in smaller
# steps, as in a fade. Once its mean is of this many looks, it takes that and stands.
SETTLED = 8
SLACK_LEVELS = 0.75
SLACK_SHARE = 0.05
# On a busy host the share grows by this many times that of the stalls, within a limit.
SLACK_PER_STALL = 5
MOST_SLACK_SHARE = 0.25

# The error as time at full light: this for scans and small stalls, and two slices
SCAN_NS = 8_000_000
MOST_SLICE_NS = 8_000_000
# A dim LED's is less: this, and its own light of so long
DIM_NS = 700_000
OWN_LIGHT_NS = 80_000_000
# The driver makes up for a stall, which adds to the error, up to this share of the time.
MOST_MADE_UP = 0.25


class Steadier:
    def __init__(self, outputs: int) -> None:
        self._looks: deque[Look] = deque(maxlen=LONGEST + 1)  # The latest first
        self._ages = [0] * outputs  # Looks since each one's last change
        self._levels = [0.0] * outputs
        self._moving: dict[int, float] = {}  # The sign is the way of its last large step.

    def _share(self, output: int, newer: int, older: int) -> float:
        """Of the time between those two looks, for which it was lit"""
        new, old = self._looks[newer], self._looks[older]
        return (new.lit_ns[output] - old.lit_ns[output]) / (new.seen_ns - old.seen_ns)

    def _changed_within(self, output: int, age: int, error_ns: float) -> int:
        """How many of the latest looks differ from those before, or 0"""
        looks = self._looks
        for window in WINDOWS:
            if window >= age:
                break
            before, after = self._share(output, window, age), self._share(output, 0, window)
            shorter_ns = min(looks[0].seen_ns - looks[window].seen_ns,
                             looks[window].seen_ns - looks[age].seen_ns)
            allowed_ns = min(error_ns, DIM_NS + before * OWN_LIGHT_NS)
            if before:
                stalled_ns = looks[0].stalled_ns - looks[window + 1].stalled_ns
                allowed_ns += min(stalled_ns, shorter_ns * MOST_MADE_UP)
            if abs(after - before) * shorter_ns > allowed_ns:
                return window
        return 0

    def _follow_slices(self, output: int, error_ns: float, slack_share: float) -> None:
        age = self._ages[output]
        if window := self._changed_within(output, age, error_ns):
            # The older half may be from before the change.
            age = max(window // 2, 1)
            self._ages[output] = window // 2

        level = FULL * self._share(output, 0, age)
        step = level - self._levels[output]
        if abs(step) > SLACK_LEVELS + slack_share * level:
            self._moving[output] = step
        elif output in self._moving and age >= SETTLED:
            del self._moving[output]
        elif step * self._moving.get(output, 0) <= 0:
            return
        self._levels[output] = level

    def _follow_exactly(self, output: int) -> None:
        level = FULL * self._share(output, 0, 1)
        if abs(level - self._levels[output]) > SLACK_LEVELS / 2:
            self._levels[output] = level
            self._ages[output] = 1

    def levels(self, look: Look) -> list[int]:
        looks = self._looks
        if not looks or look.seen_ns - looks[0].seen_ns >= LEAST_NS:
            looks.appendleft(look)
            if len(looks) > 1:
                self._follow()
        return [round(level) for level in self._levels]

    def _follow(self) -> None:
        new, old = self._looks[0], self._looks[1]
        frames = new.latches - old.latches
        error_ns = SCAN_NS + 2 * min((new.seen_ns - old.seen_ns) / (frames or 1), MOST_SLICE_NS)
        oldest = self._looks[-1]
        stalls = (new.stalled_ns - oldest.stalled_ns) / (new.seen_ns - oldest.seen_ns)
        slack_share = min(SLACK_SHARE + SLACK_PER_STALL * stalls, MOST_SLACK_SHARE)

        self._ages = [min(age + 1, LONGEST) for age in self._ages]
        for output in range(len(self._ages)):
            # With no frame there was neither a slice nor a scan.
            if frames:
                self._follow_slices(output, error_ns, slack_share)
            else:
                self._follow_exactly(output)
