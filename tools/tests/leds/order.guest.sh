# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Writes that come faster than a 1 kHz PWM lets dimmed frames through.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

latched_in_turn() {
	meter "$SIM" latches | xargs || fail "the meter has no latches"
}

writes_keep_their_order() {
	put "$CHAIN/dimmer" 128
	sim meter
	for change in 0:255 0:0 1:255 1:0 2:255; do
		put "$LED-${change%:*}/brightness" "${change#*:}"
	done
	sleep 0.02
	equal "$(latched_in_turn | sed 's/ 0//g')" "0 1 2 4"
}

a_burst_is_over_within_20_ms() {
	put "$CHAIN/dimmer" 128
	for pairs in 3 15 16 17 100; do
		for _ in $(seq $pairs); do
			echo 255
			echo 0
		done >"$LED-0/brightness"
		put "$LED-1/brightness" 255
		usleep 19000
		sim meter
		sleep 0.1
		equal "$(latched_in_turn)" 2
		set_led 1 0
	done
}

a_lit_only_scan_sees_the_last_write() {
	put "$CHAIN/dimmer" 128
	put "$CHAIN/scan_outputs" lit
	set_led 1 255
	for pause_us in 1 400 800 1200 1600 2000; do
		sim fault 0 open
		for level in 255 0 255 0 255 0 255 0 255; do
			put "$LED-0/brightness" $level
		done
		usleep $pause_us
		put "$CHAIN/scan" 1
		holds "$CHAIN/diagnostics" "fault 0"

		sim fault 0 good
		put "$CHAIN/scan" 1
		set_led 0 0
	done
}

load_driver
on "$HOSTS" writes_keep_their_order a_lit_only_scan_sees_the_last_write
! has_slices || on "$HOSTS" a_burst_is_over_within_20_ms
finish
