# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The light at its worst moment, whatever else the system does.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# level_holds OUTPUT LEVEL PERCENT
level_holds() {
	within $(($2 * (100 - $3) * 10000 / 255)) $(($2 * (100 + $3) * 10000 / 255)) light "$1" 50000
}

levels_hold() {
	mixed_levels busy_reading 3
	level_holds 0 16 12
	level_holds 1 128 7
}

a_dimmed_update_is_brief() {
	dimmed_updates busy 2
	within 1 300000 gaps 0
}

# It is 626 us, or by chance one period of the PWM more.
a_scan_is_brief() {
	periodic_scans busy 3
	within 1 700000 gaps 0
}

a_scan_flashes_briefly() {
	periodic_scans idle 5
	within 1 25000 flashes 1
}

a_window_is_not_preempted() {
	periodic_scans real_time 42
	within 1 40000 flashes 1
}

frame_and_brightness_agree() {
	equal "$(races 50)" 0
}

# Lit LEDs keep four fifths of their light in any 5 ms.
keeps_its_light() {
	within 800000 1000000 light 0 5000
}

open_outputs_take_little_light() {
	open_outputs busy 3
	keeps_its_light
	matches "$(cat "$CHAIN/diagnostics")" "fault 3-15,19-31*"
	between "$(cat "$CHAIN/scan_count")" 3 100
}

errors_take_little_light() {
	for trouble in "sdo low" "glitch 9" "glitch all" "sag 4"; do
		sim "$trouble"
		(periodic_scans idle 2)
		keeps_its_light
		sim sdo wired
		sim calm
	done
	sim sag 0
}

# On 64 chips a step is one pass, about 1.5 ms with its frame. The write's own frame follows.
writes_wait_for_one_step() {
	endless_scans idle 0
	within 1 2200000 waits 1 "$LED-1/brightness"
	# Some write did meet a step.
	between "$(cut -d ' ' -f 4 /tmp/figures)" 1000000 2200000
}

# A long frame is worked out on a copy, which must not bring an old value back.
frames_leave_other_writes_alone() {
	put "$CHAIN/dimmer" 0
	frame=$(tr -c '\n' 1 <"$CHAIN/frame" | sed 's/^../--/')
	in_background sh -ec "while :; do echo $frame; done >$CHAIN/frame"
	trap stop_background EXIT
	for level in $(seq 40); do
		put "$LED-0/brightness" "$level"
		usleep 1000
		holds "$LED-0/brightness" "$level"
		matches "$(cat "$CHAIN/frame")" "$(printf %02x "$level")*"
	done
}

load_driver
# shellcheck disable=SC2154 # from the kernel's command line
case $chips in
2)
	on "$HOSTS" levels_hold a_dimmed_update_is_brief a_scan_is_brief a_scan_flashes_briefly \
		a_window_is_not_preempted frame_and_brightness_agree open_outputs_take_little_light
	;;
8) on "$HOSTS" open_outputs_take_little_light errors_take_little_light ;;
64) on "$HOSTS" frames_leave_other_writes_alone writes_wait_for_one_step ;;
*) fail "no case for $chips chips" ;;
esac
finish
