# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Writes and scans get their turn, however much the slices cost. The kernel's command line
# says $what to test, with commas in between.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# At level 226 in settled_levels
BRIGHT=30

# The model's sums of light would make each frame look slow, and so hide what a slice costs.
mixed_levels_without_end() {
	sim watch 2
	settled_levels idle 0
	trap 'sim calm; put /proc/sys/kernel/printk_delay 0; stop_background' EXIT
}

# flaky drop|lose N MS: one transfer in N is lost. The SPI core logs three lines for each,
# and a line takes that long: 5 ms on a serial console at 115200 baud.
flaky() {
	mixed_levels_without_end
	put /proc/sys/kernel/printk_delay "$3"
	sim "$1" "${CHAIN##*/}" "$2"
	sleep 0.5
}

a_broken_led_is_noticed() {
	sim fault 5 open
	put "$CHAIN/scan_interval_ms" 100
	sleep 1
	case $(cat "$CHAIN/diagnostics") in
	"fault 5" | "error bus") ;;
	*) fail "diagnostics is $(cat "$CHAIN/diagnostics")" ;;
	esac
}

# writes_show_in SECONDS
writes_show_in() {
	holds "$LED-$BRIGHT/brightness" 226
	put "$LED-$BRIGHT/brightness" 0
	sleep "$1"
	sim mark
	sleep 0.1
	equal "$(output $BRIGHT lit_ns)" 0
	returns_in 1 try_put "$CHAIN/dimmer" 200
}

scans_end_on_a_flaky_bus() {
	flaky drop 2 0
	a_broken_led_is_noticed
}

writes_show_on_a_flaky_bus() {
	flaky drop 2 0
	writes_show_in 0.02
}

scans_end_beside_a_slow_console() {
	flaky lose 20 5
	a_broken_led_is_noticed
}

writes_show_beside_a_slow_console() {
	flaky drop 2 5
	writes_show_in 0.05
}

scans_keep_coming() {
	count=$(cat "$CHAIN/scan_count")
	put "$CHAIN/scan_interval_ms" 100
	sleep 3
	between $(($(cat "$CHAIN/scan_count") - count)) 5 30
	returns_in 1 put "$CHAIN/scan_ignore" 3
	holds "$CHAIN/scan_ignore" 3
}

scans_come_among_dear_slices() {
	mixed_levels_without_end
	scans_keep_coming
}

# animate US: a frame that often
animate() {
	mixed_levels_without_end
	frame=$(cat "$CHAIN/frame")
	in_background repeat "$CHAIN/frame" 60000 "$1" "$frame" "${frame#????}0000"
}

scans_come_at_60_frames_a_second() {
	animate 16600
	scans_keep_coming
}

scans_come_at_250_frames_a_second() {
	animate 4000
	scans_keep_coming
}

a_scan_lets_the_system_sleep() {
	animate 4000
	scan_loop
	sleep 0.5
	put /sys/power/pm_freeze_timeout 1000
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test devices
	put /sys/power/state freeze
}

load_driver
# shellcheck disable=SC2046,SC2154 # a list, from the kernel's command line
on "$HOSTS" $(echo "$what" | tr , ' ')
finish
