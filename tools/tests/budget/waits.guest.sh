# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# While the driver's worker is held up, a kill or the freezer ends each wait for it.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

WRITES="dimmer:100 frame:ff$(printf %030d 0) scan:1"

# For ten seconds, in a frame
stall_the_worker() {
	sim stall 10000
	put "$LED-7/brightness" $((255 - $(cat "$LED-7/brightness")))
	sleep 0.01
	sim calm
}

# start_write FILE:TEXT [TRAP]: its process is $writer.
start_write() {
	sh -c "${2:-}
		echo ${1#*:} >$CHAIN/${1%:*}" &
	writer=$!
	sleep 0.1
	kill -0 "$writer"
}

hundredths_since_boot() {
	awk '{ printf "%d", $1 * 100 }' /proc/uptime
}

killed_at_once() {
	killed_at=$(hundredths_since_boot)
	kill -KILL "$writer"
	exits 137 wait "$writer"
	between $(($(hundredths_since_boot) - killed_at)) 0 5
}

a_kill_ends_the_wait() {
	for write in $WRITES; do
		stall_the_worker
		start_write "$write"
		killed_at_once
		sleep 11
	done
}

a_kill_ends_the_wait_for_the_bus() {
	node=${CHAIN##*/spi}
	head -c 1000 /dev/zero >"/dev/spidev${node%.0}.1" &
	other_device=$!
	sleep 0.1
	start_write scan:1
	killed_at_once
	wait $other_device
}

# The write begins again after the thaw, and its program sees no error.
the_freezer_ends_the_wait() {
	put /sys/power/pm_freeze_timeout 1000
	put /sys/power/pm_test freezer
	for write in $WRITES; do
		stall_the_worker
		start_write "$write"
		put /sys/power/state mem
		wait "$writer"
	done
	holds "$CHAIN/dimmer" 100
	shines 0,7
}

a_handled_signal_does_not_fail_the_write() {
	for write in $WRITES; do
		stall_the_worker
		start_write "$write" "trap : USR1"
		kill -USR1 "$writer"
		wait "$writer"
	done
}

# This kernel's clock counts ticks, so the stall looks like CPU time.
a_stalled_step_does_not_put_off_the_next() {
	put "$CHAIN/frame" "1080$(printf %028d 0)"
	put "$CHAIN/scan_interval_ms" 100
	sim stall 100
	sleep 3
	sim calm
	sleep 3
	count=$(cat "$CHAIN/scan_count")
	sleep 4
	between "$(cat "$CHAIN/scan_count")" $((count + 5)) $((count + 40))
}

load_driver
on pi a_kill_ends_the_wait a_kill_ends_the_wait_for_the_bus the_freezer_ends_the_wait \
	a_handled_signal_does_not_fail_the_write a_stalled_step_does_not_put_off_the_next
finish
