# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Applies and removes the overlays of overlays/removal.sh, while their LEDs are in slices.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

OVERLAYS=/sys/module/stp16_overlay/parameters

apply() {
	printf %s "/host/$1.dtbo" >$OVERLAYS/path
	use pi
}

remove_while_lit() {
	set_led 0 16
	set_led 1 255
	sim meter
	sleep 0.02
	mark_log
	put $OVERLAYS/remove 1
	sleep 0.02
	! has_slices || between "$(most stands 0)" 1 3000000

	# The kernel says so if a node is still held, and then never frees it.
	dmesg | no_line ERROR
}

the_chain_goes_with_its_leds() {
	apply both
	remove_while_lit
	[ ! -e "$CHAIN" ] || fail "the chain is still there"
	is_dark
}

the_leds_nodes_go_first() {
	apply chain
	apply leds
	unbind
	bind

	# Lockdep now knows which locks a trigger's uevent takes for an LED with a node.
	put "$LED-1/trigger" pattern
	put "$LED-1/trigger" none
	remove_while_lit

	# Each of these looks at an LED's node, or at the name of its default trigger.
	cat "$LED-1/uevent"
	put "$LED-1/trigger" pattern
	put "$LED-1/trigger" none
	apply second
	put $OVERLAYS/remove 1

	shines 0
	put $OVERLAYS/remove 1
	is_dark
}

the_nodes_go_while_a_trigger_starts() {
	apply chain
	apply leds
	unbind
	bind
	mark_log

	insmod /lib/stp16-trigger.ko &
	sleep 0.1
	put $OVERLAYS/remove 1
	wait $!
	matches "$(dmesg)" "*led@1 has the default trigger slow*"

	rmmod stp16_trigger
	put $OVERLAYS/remove 1
}

# High-resolution timers begin after the first tick.
sleep 0.05
load_driver
insmod /lib/stp16-overlay.ko
check "the chain goes with its LEDs" the_chain_goes_with_its_leds
check "the LEDs' nodes go first" the_leds_nodes_go_first
check "the nodes go while a trigger starts" the_nodes_go_while_a_trigger_starts
finish
