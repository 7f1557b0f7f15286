# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The light that the examples give. The tests are in examples/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# shellcheck disable=SC2119 # with no more packages
need_simulator
run_pytest sim/examples
