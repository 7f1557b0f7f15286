# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Whatever chains this board's overlays make, work. The kernel's command line names
# the $chains, and may give the $verdict of an open LED, the pins that are $free, and one
# case $more.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

works() {
	put "$CHAIN/frame" "ff$(tr -c '\n' 0 <"$CHAIN/frame" | cut -c 3-)"
	if [ -e "$CHAIN/dimmer" ]; then
		put "$CHAIN/dimmer" 100
		watch_for 1
		gives 0 100 2
	else
		watch_for 0.1
		gives 0 255
	fi

	sim fault 1 open
	scan_gives "$(echo "${verdict:-fault+1}" | tr + ' ')"
}

# Output 4 is the example's red, and 6 its blue.
full_first_intensity_lights() {
	mix=$(echo "$CHAIN"/leds/*:rgb:status)
	put "$mix/multi_intensity" "255 0 0"
	put "$mix/brightness" 255
	watch_for 0.1
	gives "${first:?}" 255 10
	gives $((10 - first)) 0
}

# Two intervals, with a latch that noise upsets between them
holds_a_relay() {
	silent state shone
	set_led 0 1
	watch_for 11
	equal "$(state shone)" 0
	equal "$(output 0 longest_dark_ns)" 0
	gives 0 255 0

	sim flip 0
	sim flip 1
	shines 1
	sleep 10
	shines 0
}

is_free() {
	grep "^pin $1 .*MUX UNCLAIMED.*GPIO UNCLAIMED\|^pin $1 .*: UNCLAIMED" \
		/sys/kernel/debug/pinctrl/*/pinmux-pins
}

load_driver
[ ! -e /host/overlay.dtbo ] || check "it loads" insmod /lib/stp16-overlay.ko path=/host/overlay.dtbo
sleep 1
[ -z "${more:-}" ] || on stp16dp05 "$more"
# shellcheck disable=SC2154
on "$(echo "$chains" | tr , ' ')" works
for pin in $(echo "${free:-}" | tr , ' '); do
	check "GPIO$pin is free" is_free "$pin"
done
finish
