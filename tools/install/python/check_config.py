# SPDX-License-Identifier: GPL-2.0-only
"""For stp16dp05-check, which runs this file. Python then finds the package beside it."""

import sys
from importlib.util import find_spec

NO_PYTHON = 3

# A minimal Python has only a part of the standard library.
if sys.version_info < (3, 9) or not all(map(find_spec, ["argparse", "dataclasses"])):
    sys.exit(NO_PYTHON)

from stp16dp05.check import main  # noqa: E402

sys.exit(main())
