# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The default build where it cannot slice: without high-resolution timers.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
wire_as_shipped coarse-timers stp16dp05 2 scan_interval=0
test_on_pi coarse-timers "$TEST_DIR/light/no-slices.guest.sh" highres=off
