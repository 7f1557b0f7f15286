# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A user without root pastes the manual's commands, on a board that has its example list.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh
# shellcheck source=tools/tests/lib/manual.sh
. /lib/manual.sh

MANUAL=/host/manual

the_named_leds_light() {
	pastes pi names multi_intensity
	set_led 3 255
	watch_for 3
	equal "$(state shone)" 0-1,3,6
	gives 1 255
	gives 6 255
	between "$(output 0 blinks)" 4 10
}

status_names_the_broken_ones() {
	breaks 1 5
	put "$CHAIN/scan" 1
	pastes pi monitoring "stp16dp05 status"
}

become_a_pi
load_driver
on stp16dp05 the_named_leds_light status_names_the_broken_ones
finish
