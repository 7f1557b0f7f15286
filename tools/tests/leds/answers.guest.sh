# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A write shows, and soon, whatever came before it.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

every_blink_gives_light() {
	for setting in 255:255 128:255 254:255 255:128 1:255 1:1; do
		put "$CHAIN/dimmer" "${setting#*:}"
		equal "$setting $(blinks_seen "${setting%:*}")" "$setting 20"
	done
}

after_five_minutes_of_one_frame() {
	set_led 1 255
	same_frames 300
	between "$(two_writes 0.1)" 1 10000000
}

after_a_loop_of_one_dimmer() {
	set_led 1 255
	same_dimmer 1
	between "$(two_writes 0.1)" 1 10000000
}

load_driver
on "$HOSTS" every_blink_gives_light after_five_minutes_of_one_frame after_a_loop_of_one_dimmer
finish
