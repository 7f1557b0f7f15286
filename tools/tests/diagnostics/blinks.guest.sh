# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Scans of lit outputs, on lamps that blink. The kernel's command line gives the $seed.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# The last of a chip, and the one after OUT0, are the hard ones for a scan.
LAMPS="0 1 6 14 15 17 29 31"

# blinks OUTPUT MS: lit for that long, and dark for as long
blinks() {
	put "$LED-$1/trigger" timer
	put "$LED-$1/delay_on" "$2"
	put "$LED-$1/delay_off" "$2"
}

set_lamps() {
	for n in $LAMPS; do
		sim fault "$n" "$1"
	done
}

# says_within_20 INTERVAL LINE
says_within_20() {
	for intervals in $(seq 20); do
		usleep $(($1 * 1000))
		read -r line <"$CHAIN/diagnostics"
		[ "$line" != "$2" ] || break
	done
	echo "after $intervals intervals of $1 ms"
	equal "$line" "$2"
}

# finds_the_lamps INTERVAL: as they break and are mended. No scan lights any other.
finds_the_lamps() {
	put "$CHAIN/scan_outputs" lit
	put "$CHAIN/scan_interval_ms" "$1"
	sim mark
	set_lamps open
	says_within_20 "$1" "fault 0-1,6,14-15,17,29,31"
	set_lamps good
	says_within_20 "$1" ok
	equal "$(output 2 lit_ns) $(output 16 lit_ns) $(output 30 lit_ns)" "0 0 0"
	put "$CHAIN/scan_interval_ms" 0
}

# Timers fire a tick late, and long ones on a coarser grid. Some of these periods fit that grid.
lamps_in_step_with_the_scans() {
	for pair in 1000/500 1000/510 1000/30 2000/40 10000/310; do
		for n in $LAMPS; do
			blinks "$n" "${pair#*/}"
			usleep $((${pair#*/} * 250))
		done
		finds_the_lamps "${pair%/*}"
	done
}

lamps_of_any_period_and_phase() {
	# shellcheck disable=SC2154
	state=$seed
	for _ in 1 2 3 4 5 6; do
		draw_from 1000 2000 5000
		interval=$drawn
		draw_from 0 255 100
		set_led 9 "$drawn"
		for n in $LAMPS; do
			draw_from 10 50 200 $((2 * interval))
			draw "$drawn"
			blinks "$n" $((drawn + 1))
			draw 100
			usleep $((drawn * 1000))
		done
		finds_the_lamps "$interval"
	done
}

lamps_on_the_flash_triggers() {
	for n in $LAMPS; do
		put "$LED-$n/trigger" "$LABEL-flash$([ $((n % 2)) = 0 ] || echo -slow)"
	done
	finds_the_lamps 2000
}

# It is lit for a ninth of the time, so one scan in nine sees it.
a_heartbeat_is_found_too() {
	put "$LED-6/trigger" heartbeat
	sim fault 6 open
	put "$CHAIN/scan_outputs" lit
	put "$CHAIN/scan_interval_ms" 1260
	sleep 126
	holds "$CHAIN/diagnostics" "fault 6"
}

a_steady_panel_keeps_its_interval() {
	set_led 3 255
	put "$CHAIN/scan_outputs" lit
	put "$CHAIN/scan_interval_ms" 1000
	sleep 41
	between "$(cat "$CHAIN/scan_count")" 40 42
}

# The scan goes on with the lamps that stay lit.
a_scan_gives_up_on_a_lamp_that_goes_out() {
	put "$CHAIN/scan_outputs" lit
	sim fault 3 open
	sim fault 4 open
	put "$CHAIN/frame" "000000ffff$(printf %054d 0)"
	put "$CHAIN/scan" 1 &
	sleep 0.02
	put "$LED-3/brightness" 0
	sleep 2
	holds "$CHAIN/diagnostics" "fault 4"
	wait
}

load_driver
on "pi slow" lamps_in_step_with_the_scans lamps_on_the_flash_triggers
on "$HOSTS slow" lamps_of_any_period_and_phase
on "pi slow" a_heartbeat_is_found_too
on pi a_steady_panel_keeps_its_interval
on slow a_scan_gives_up_on_a_lamp_that_goes_out
finish
