# SPDX-License-Identifier: GPL-2.0-only
"""What the driver's files say of each chain."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .. import SHELL_PARTS, sysfs
from ..sysfs import Lamp

NO_DRIVER = "Run 'sudo stp16dp05 check', which says why the driver has not taken this chain."
OLD_DRIVER = "The driver that is loaded is older than this command. Reboot."


class Report(NamedTuple):
    device: str  # Such as spi0.0
    part: str
    label: str
    verdict: str  # The first word of "diagnostics"
    cause: str  # Its second, after "error" and "unsupported"
    cure: list[str]
    scans: int | None  # None if the chain cannot scan
    broken: list[Lamp]

    @property
    def is_problem(self) -> bool:
        return self.verdict in ("fault", "error")


def _cure_for(verdict: str, cause: str) -> list[str]:
    start = f"{verdict} {cause}".strip() + ": "
    lines = sysfs.read(SHELL_PARTS / "check/cures").splitlines()
    return [line.removeprefix(start) for line in lines if line.startswith(start)]


def _from_driver(device: Path, part: str) -> Report:
    verdict, _, rest = sysfs.read(device / "diagnostics").partition(" ")
    cause, faulty = ("", rest) if verdict == "fault" else (rest, "")

    return Report(
        device=device.name,
        part=part,
        label=sysfs.read(device / "label"),
        verdict=verdict,
        cause=cause,
        cure=_cure_for(verdict, cause),
        scans=None if verdict == "unsupported" else int(sysfs.read(device / "scan_count")),
        broken=sysfs.lamps_on(device, sysfs.numbers_in(faulty)),
    )


def _report_on(device: Path) -> Report:
    part = sysfs.part_of(device)
    try:
        return _from_driver(device, part)
    except OSError:
        # Up to version 1.2 there was no file "label".
        is_old = (device / "diagnostics").exists() and not (device / "label").exists()

    cause, cure = ("old-driver", OLD_DRIVER) if is_old else ("no-driver", NO_DRIVER)
    return Report(device=device.name, part=part, label="", verdict="error", cause=cause,
                  cure=[cure], scans=None, broken=[])


def read_reports() -> list[Report]:
    return [_report_on(device) for device in sysfs.chains()]
