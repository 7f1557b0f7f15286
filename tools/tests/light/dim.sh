# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A dim LED keeps its level while a neighbour starts and stops the slices.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# try NAME CHIPS SPEED CASE
try() {
	wire_as_shipped "$1" stp16dp05 "$2" scan_interval=0 speed="$3"
	test_on_pi "$1" "$TEST_DIR/light/dim.guest.sh" what="$4" spi_by=interrupt
}

prepare_pi
try 64-chips 64 4000000 level_1_beside_a_quick_blink
try 100-khz 32 100000 level_4_beside_a_slow_blink
try slow-bus 32 100000 bright_levels_beside_quick_blinks
try one-level 32 100000 one_dimmed_level_stays_with_the_pwm
try neighbour-off 32 100000 savings_are_soon_spent
try short-blinks 32 100000 short_blinks_among_dim_leds
one_timed_cpu 8
try long-slots 48 100000 savings_outlast_a_blink
try dimmer-drops 48 100000 savings_end_with_a_bright_level
