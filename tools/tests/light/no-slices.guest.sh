# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The driver where it cannot slice.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

levels_show_at_the_brightest() {
	set_led 3 40
	set_led 20 200
	shines 3,20
	gives 3 200
	gives 20 200
	equal "$(state clocks)" 0

	set_led 4 10
	if grep -q highres=off /proc/cmdline; then
		matches "$(log)" "no high-resolution timers, so slicing is off: *level"
		equal "$(log | wc -l)" 1
	fi
}

load_driver
on "$HOSTS" levels_show_at_the_brightest
check "no protocol violation" no_violations
