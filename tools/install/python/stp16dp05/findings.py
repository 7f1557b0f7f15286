# SPDX-License-Identifier: GPL-2.0-only
"""What the checks have found, in their order."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum


class Verdict(Enum):
    OK = "ok"
    NOTE = "note"
    FAIL = "FAIL"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    text: str
    advice: tuple[str, ...] = ()  # Its lines


class Findings:
    def __init__(self) -> None:
        self.all: list[Finding] = []
        self.has_problem = False
        self.has_doubt = False

    def ok(self, text: str, *advice: str) -> None:
        """After a problem, the checks judge the cure and not the Pi. So that is left out."""
        if not self.has_problem:
            self._add(Verdict.OK, text, advice)

    def note(self, text: str, *advice: str) -> None:
        if not any(finding.text == text for finding in self.all):
            self._add(Verdict.NOTE, text, advice)

    def doubt(self, text: str) -> None:
        """A note on a line of which there is no telling whether it should have had an effect."""
        self.has_doubt = True
        self.note(text)

    def problem(self, text: str, *advice: str) -> None:
        self.has_problem = True
        self._add(Verdict.FAIL, text, advice)

    def _add(self, verdict: Verdict, text: str, advice: tuple[str, ...]) -> None:
        self.all.append(Finding(verdict, text, tuple(filter(None, advice))))
