# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The light and the log on the way through a stop or a failure, as users bring them about.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

state=${seed:-1}

# Five levels under the meter, up to a random moment. Without slices, only the dimmer dims them.
begin() {
	trap stop_background EXIT
	has_slices || put "$CHAIN/dimmer" 40
	set_first_levels 1040800aff
	sim meter
	draw 20000
	usleep $((20000 + drawn))
}

no_dim_led_stood() {
	sleep 0.01
	for n in 0 1 2 3; do
		if has_slices; then
			ns=$(most stands $n)
			echo "output $n stood at full light for $ns ns"
			between "$ns" 1 3000000
		else
			# To stand for 3 ms would be over half of this window.
			between "$(most light $n 6000)" 1 500000
		fi
	done
}

# Each trigger takes long to remove.
heartbeats() {
	for n in $(seq 16 31); do
		put "$LED-$n/trigger" heartbeat
	done
}

unbind_beside_heartbeats() {
	for _ in 1 2 3 4 5 6; do
		heartbeats
		begin
		unbind
		no_dim_led_stood
		is_dark
		bind
	done
}

# The program that stops the chain may wait long for the CPU, at any point.
a_slow_program_stops_the_chain() {
	busy
	for _ in 1 2 3 4; do
		begin
		sh -c "renice -n 19 -p \$\$; echo ${CHAIN##*/} >$DRIVER/unbind"
		no_dim_led_stood
		bind
	done
}

suspend_and_resume() {
	begin
	sleep_and_wake
	no_dim_led_stood
}

kill_a_scan() {
	scan_loop
	begin
	stop_background
	no_dim_led_stood
}

# lose ONE_IN
lose() {
	sim lose "${CHAIN##*/}" "$1"
}

# The SPI core logs each lost transfer too.
our_log() {
	log | sed '/^SPI transfer failed/d'
}

lost_transfers_keep_the_light_true() {
	for one_in in 1000 200 50; do
		begin
		sim mark
		mark_log
		lose $one_in
		sleep 2
		sim calm
		no_dim_led_stood
		gives 0 16
		gives 4 255 2
		matches "$(log)" "*SPI transfer failed*"
		between "$(our_log | wc -l)" 0 4
	done
}

# Whatever is written, and however often
a_dead_bus_is_tried_at_its_own_pace() {
	for write in "$LED-5/brightness 255 0" "$CHAIN/dimmer 100 200" "$CHAIN/scan 1 1"; do
		# shellcheck disable=SC2086 # a list
		set -- $write
		begin
		mark_log
		lose 1
		# Without slices, it takes a write to find the bus dead.
		has_slices || set_led 6 $((255 - $(cat "$LED-6/brightness")))
		in_background sh -c "while :; do for value in $2 $3; do
			echo \$value >$1; usleep 5000; done; done" 2>/dev/null
		sleep 1
		echo "$(dmesg | wc -l) lines in the first second"
		between "$(dmesg | wc -l)" 4 29
		no_dim_led_stood
		stop_background
		sim calm
		put "$CHAIN/dimmer" 254
		put "$CHAIN/dimmer" 255
		put "$CHAIN/scan" 1
		sleep 1
	done
}

the_log_ends_with_the_truth() {
	begin
	# Without slices, nothing else would send a frame.
	has_slices || in_background repeat "$LED-5/brightness" 60000 20000 16 0
	for _ in 1 2 3; do
		lose 1
		sleep 0.1
		sim calm
		sleep 0.4
		shines "$(by_build 0-4 0-5)"
	done
	lose 1
	sleep 1.5
	matches "$(our_log | tail -n 1)" "cannot update the LEDs (*); retrying"
	sim calm
	sleep 1.6
	equal "$(our_log | tail -n 1)" "the LEDs are up to date again"
	between "$(our_log | wc -l)" 2 6
}

an_outage_costs_no_verdict_where_nothing_is_lit() {
	sim fault 3 open
	put "$CHAIN/scan" 1
	put "$CHAIN/scan_outputs" lit
	put "$CHAIN/scan_interval_ms" 100
	lose 1
	sleep 1
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 3"
	sim calm
}

load_driver
on "$HOSTS" unbind_beside_heartbeats kill_a_scan a_dead_bus_is_tried_at_its_own_pace \
	the_log_ends_with_the_truth an_outage_costs_no_verdict_where_nothing_is_lit
! has_slices || on "$HOSTS" lost_transfers_keep_the_light_true
[ "$BOARD" = uml ] || on "$HOSTS" a_slow_program_stops_the_chain
rest_needs_uml
on "$HOSTS" suspend_and_resume
finish
