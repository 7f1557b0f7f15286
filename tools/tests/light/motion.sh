# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Light that changes, on a Pi.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
wire_as_shipped 2-chips stp16dp05 2 scan_interval=0
test_on_pi 2-chips "$TEST_DIR/light/motion.guest.sh"
