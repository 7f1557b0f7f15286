# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The light at its worst moment, while it or its neighbour changes.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# shows OUTPUT LOW HIGH [US]: in every 20 ms, or that long, on a scale of 255
shows() {
	within $(($2 * 1000000 / 255)) $(($3 * 1000000 / 255)) light "$1" "${4:-20000}"
}

steady_beside_quick_writes() {
	for work in write_loop quick_pattern; do
		(steady_beside 255 128 $work idle 0.5)
		shows 0 124 132
		shows 0 126 130 100000
	done
}

steps_do_not_blink() {
	for level in 16 32 64 128; do
		(stepping $level idle 0.7)
		shows 1 $((level - 4)) $((level + 3))
	done
}

steady_beside_a_fade() {
	steady_beside 128 255 fade idle 3.6
	shows 0 124 132
}

steady_beside_a_blink() {
	for level in 128 40 16; do
		(steady_beside $level 255 blink idle 1)
		shows 0 $((level - 4)) $((level + 4))
	done
}

no_level_is_dark_for_long() {
	many_levels idle 0
	watch_for 1
	between "$(output 11 longest_dark_ns)" 1 1000000
	for n in 1 2 3 4 5 6 7; do
		between "$(output $n longest_dark_ns)" 1 4700000
	done
}

# Low levels have the PWM take a share, and the thread sleep through its period.
a_real_time_task_is_no_slow_bus() {
	for levels in "40 200" "32 64" "1 2"; do
		set_led 0 "${levels% *}"
		set_led 1 "${levels#* }"
		(
			measure long_real_time 0
			watch_for 2
		)
		gives 0 "${levels% *}"
		gives 1 "${levels#* }"
		# The task can hold up any slice, but the cycle is no longer for that.
		between "$(output 0 switch_ons)" 500 5000
		silent log
	done
}

load_driver
on "$HOSTS" steady_beside_quick_writes steps_do_not_blink steady_beside_a_fade \
	steady_beside_a_blink no_level_is_dark_for_long a_real_time_task_is_no_slow_bus
finish
