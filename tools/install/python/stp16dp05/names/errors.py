# SPDX-License-Identifier: GPL-2.0-only
"""What the user must put right."""

Remark = tuple[int, str]  # A line of the list, and what there is to say of it


class Refusal(Exception):
    """Ends the command. Each argument is a line of its message."""


class WrongRow(Exception):
    """The other rows are still looked at, so that one run names them all."""
