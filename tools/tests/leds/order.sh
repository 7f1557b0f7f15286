# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The order in which writes reach the LEDs on a Pi.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
wire_as_shipped slow-pwm stp16dp05 2 scan_interval=0 pwm_period=1000000
test_on_pi slow-pwm "$TEST_DIR/leds/order.guest.sh"
