# SPDX-License-Identifier: GPL-2.0-only
"""main.py host|agent|command [ARGUMENTS]: runs that module of the package stp16sim."""

import importlib
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent

sys.path[:0] = [str(HERE), str(HERE.parent / "install/python")]
sys.exit(importlib.import_module(f"stp16sim.{sys.argv.pop(1)}").main())
