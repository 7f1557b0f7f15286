# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What scans take from a lit LED, on the wirings that the Pi board lacks.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

at_most_a_fifth_of_any_5_ms() {
	open_outputs idle "$(by_build 1.5 5)"
	within 800000 1000000 light 0 5000
	matches "$(cat "$CHAIN/diagnostics")" "fault 3-15,*,115-127"
	between "$(cat "$CHAIN/scan_count")" 2 100
	put "$CHAIN/scan_interval_ms" 0
}

load_driver
on "pi_pwm pi_enable gpio gpio_pwm bits" at_most_a_fifth_of_any_5_ms
finish
