# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For plain/work.sh. The kernel's command line says $what to test, with commas in between.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# The CPU time of all the kernel's workers so far, in ms
workers_ms() {
	for comm in $(grep -l '^kworker/' /proc/[0-9]*/comm | xargs); do
		sed -n 's/.*) //p' "${comm%comm}stat"
	done | awk '{ ticks += $12 + $13 } END { print ticks * 10 }'
}

# leaves_the_cpu WORK: which is so nice that the scheduler would give the driver all it asks for.
leaves_the_cpu() {
	trap stop_background EXIT
	set_led 0 255
	"$1"
	renice -n 19 -p $!
	sim mark
	before=$(workers_ms)
	sleep 2
	used=$(($(workers_ms) - before))
	echo "$used ms of 2000, $(state latches) latches"
	between "$used" 0 600
	between "$(state latches)" 10 1000000
}

a_loop_of_writes_leaves_the_cpu() {
	leaves_the_cpu write_loop
}

a_loop_of_scans_leaves_the_cpu() {
	leaves_the_cpu scan_loop
}

it_is_idle_at_rest() {
	no_line '^stp16' /proc/[0-9]*/comm
	set_first_levels 1080
	sleep 0.1
	before=$(workers_ms)
	sim mark
	put "$CHAIN/frame" "$(cat "$CHAIN/frame")"
	set_led 0 16
	sleep 2
	equal "$(state clocks)" 0
	between $(($(workers_ms) - before)) 0 10
}

# Each of 12 LEDs goes on and off once, with no pause.
no_blink_is_lost() {
	for dimmer in 255 100; do
		put "$CHAIN/dimmer" $dimmer
		for _ in $(seq 10); do
			sim mark
			for n in $(seq 0 11); do
				{ echo 255 && echo 0; } >"$LED-$n/brightness"
			done
			# This returns once all before it is shown.
			put "$CHAIN/dimmer" $dimmer
			equal "$(state shone)" 0-11
		done
	done
}

# A real-time task keeps the work from the CPU for 10 ms at a time.
no_blink_is_lost_on_a_busy_system() {
	trap stop_background EXIT
	in_background spin 10000
	no_blink_is_lost
}

# The shell is quicker than the work, and from 17 blinks on it fills the queue.
a_long_burst_gives_light() {
	for blinks in 16 16 17 17 18 20 30 30 50 50 500; do
		sim mark
		for _ in $(seq $blinks); do
			echo 255
			echo 0
		done >"$LED-0/brightness"
		put "$CHAIN/dimmer" 255
		between "$(output 0 switch_ons)" $((blinks == 16 ? 16 : 1)) $blinks
	done
	is_dark
}

# Nearly all of such a turn is a sleep for the PWM, which needs no pause after it.
blinks_keep_up_with_a_slow_pwm() {
	put "$CHAIN/dimmer" 128
	hr_pattern 255 25 0 25
	watch_for 3
	between "$(state latches)" 118 122
}

a_flash_is_short_on_a_busy_system() {
	periodic_scans busy 5
	within 1 40000 flashes 1
}

blinks_share_a_frame() {
	blink_together
	watch_for 4
	changes=$(awk 'NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
		NR > 1 { ons += $column["switch_ons"] } END { print 2 * ons }' "$SIM/outputs")
	echo "$changes changes in $(state latches) frames"
	between "$changes" 192 320
	between "$(state latches)" 6 $((changes / 4))
}

scans_come_beside_a_loop_of_writes() {
	trap stop_background EXIT
	sim fault 5 open
	write_loop
	returns_in 10 put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 5"
}

load_driver
# shellcheck disable=SC2046,SC2154 # a list, from the kernel's command line
on "$HOSTS" $(echo "$what" | tr , ' ')
finish
