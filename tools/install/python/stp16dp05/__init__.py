# SPDX-License-Identifier: GPL-2.0-only
"""The commands' Python: 3.9 or later, with the standard library alone."""
