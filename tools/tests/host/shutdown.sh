# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What still shines after a shutdown in the middle of slices, triggers and scans.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

only_retained_leds_shine() {
	equal "$(sed -n 's/.* sim-\(.*\): after shutdown,/\1/p' console | sort | xargs)" \
		"gpio_retain output 0 gives 50 % pi_retain output 0 gives 50 %"
}

test_on_board "$PWD" "$SCENES/boards.dts" "$SCENES/shutdown.sh"
check "only retained LEDs shine" only_retained_leds_shine
