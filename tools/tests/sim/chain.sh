# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulator's chain, its names, and the command that breaks it. The tests are in chain/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_simulator procps
run_pytest sim/chain
