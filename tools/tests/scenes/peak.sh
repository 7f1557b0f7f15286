# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For host/no-slices.sh: the driver without its slicer.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

levels_show_at_the_brightest() {
	set_led 3 40
	set_led 20 200
	shines 3,20
	gives 3 200
	gives 20 200
	equal "$(state clocks)" 0
}

load_driver
on "pi gpio" levels_show_at_the_brightest
check "no protocol violation" no_violations
