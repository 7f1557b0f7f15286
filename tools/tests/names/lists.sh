# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What "stp16dp05 names" makes of lists as people save them. The tests are in lists/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

run_pytest names/lists
