# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What still shines after a shutdown in the middle of slices, triggers and scans.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# shut_down LEVELS CHAIN...: one boot. More than a few chains would be too much for its CPU.
shut_down() {
	local levels=$1 dir=$PWD/$2 chain

	shift
	test_on_board "$dir" "$TEST_DIR/stops/safe-light.dts" "$TEST_DIR/stops/shutdown.guest.sh" \
		seed="${SEED:-1}" chains="$(IFS=, && echo "$*")"
	cat "$dir/results" >>"$RESULTS"
	for chain; do
		check "only retained LEDs shine ($chain)" \
			shone_after_shutdown "$dir/console" "$chain" "$levels"
	done
}

# kunit/safe has the other wirings.
shut_down none pi gpio
shut_down "1:64 4:64" safe_{pi,pi_pwm,gpio}
