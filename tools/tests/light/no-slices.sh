# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The driver with CONFIG_LEDS_STP16DP05_SLICE off, and without high-resolution timers.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

MODULES=$PWD/modules
prepare_board CONFIG_LEDS_STP16DP05_SLICE=n
test_on_board "$PWD" "$TEST_DIR/lib/boards.dts" "$TEST_DIR/light/no-slices.guest.sh"

prepare_pi
wire_as_shipped coarse-timers stp16dp05 2 scan_interval=0
test_on_pi coarse-timers "$TEST_DIR/light/no-slices.guest.sh" highres=off
