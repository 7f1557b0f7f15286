# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Nothing has to wait for the end of a scan that takes many seconds.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# Each open output is tested by itself, in two passes.
open_all() {
	for n in $(seq 0 31); do
		sim fault "$n" open
	done
}

# Returns with a new mark, once the scan is past its third pass.
wait_for_scan() {
	sim mark
	until [ "$(state windows)" -ge 3 ]; do
		sleep 0.1
	done
	sim mark
}

# The writer's process is $scanner, and what it said is in /tmp/said.
start_scan() {
	open_all
	sh -c "echo 1 >$CHAIN/scan" 2>/tmp/said &
	scanner=$!
	wait_for_scan
}

start_periodic_scan() {
	open_all
	put "$CHAIN/scan_interval_ms" 100
	wait_for_scan
}

# No more than the pass that was running has come since the mark.
ended_within_a_step() {
	between "$(state windows)" 0 1
	equal "$(state mode)" normal
}

a_kill_ends_it() {
	start_scan
	kill $scanner
	wait
	sleep 3
	ended_within_a_step
	holds "$CHAIN/diagnostics" ok
	holds "$CHAIN/scan_count" 1
	equal "$(tail -n 1 "$LAST_SCAN")" cancelled

	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 0-31"
}

a_kill_ends_the_wait_for_it() {
	start_periodic_scan
	for write in scan:1 scan_ignore:3 scan_outputs:lit scan_interval_ms:0; do
		sim mark
		sh -c "echo ${write#*:} >$CHAIN/${write%:*}" &
		sleep 0.1
		kill $!
		wait
		between "$(state elapsed_ns)" 0 200000000
	done
	equal "$(cd "$CHAIN" && cat scan_ignore scan_outputs scan_interval_ms | xargs)" "[all] lit 100"
}

a_handled_signal_does_not_fail_a_write() {
	start_scan
	sh -c "trap : USR1; echo 3 >$CHAIN/scan_ignore" &
	sleep 0.1
	kill -USR1 $!
	wait $!
	holds "$CHAIN/diagnostics" "fault 0-2,4-31"
}

no_reader_waits() {
	start_scan
	for file in diagnostics scan_ignore scan_outputs scan_interval_ms scan_count dimmer frame; do
		cat "$CHAIN/$file" >/dev/null
	done
	cat "$LED-0/brightness" "$LED-0/fault" "$LED-0/trigger" "$LAST_SCAN" >/dev/null
	between "$(state elapsed_ns)" 0 100000000
	kill $scanner
}

unbind_ends_it() {
	start_scan
	unbind
	ended_within_a_step
	wait
	matches "$(cat /tmp/said)" "*busy*"
}

suspend_ends_it() {
	start_scan
	sh -c "echo 1 >$CHAIN/scan" &
	sleep 0.01
	sleep_and_wake
	ended_within_a_step

	# Both writes begin again, and their programs see no error.
	wait $scanner
	wait $!
	holds "$CHAIN/diagnostics" "fault 0-31"
}

unbind_ends_a_periodic_one() {
	start_periodic_scan
	unbind
	ended_within_a_step
}

suspend_ends_a_periodic_one() {
	start_periodic_scan
	sleep_and_wake
	ended_within_a_step
	holds "$CHAIN/scan_count" 1
}

load_driver
on slow a_kill_ends_it a_kill_ends_the_wait_for_it a_handled_signal_does_not_fail_a_write \
	no_reader_waits unbind_ends_it unbind_ends_a_periodic_one suspend_ends_it \
	suspend_ends_a_periodic_one
finish
