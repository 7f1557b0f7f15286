# SPDX-License-Identifier: GPL-2.0-only
"""The commands' Python: 3.9 or later, with the standard library alone."""

from pathlib import Path

# boot.sh and check/ lie beside the folder "python", in a clone and once installed.
SHELL_PARTS = Path(__file__).parents[2]
