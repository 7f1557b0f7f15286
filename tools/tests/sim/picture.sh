# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulator on a terminal. The tests are in picture/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_simulator python3-pyte
run_pytest sim/picture
