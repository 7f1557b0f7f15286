# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The triggers that flash in step.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

OTHER=/sys/class/leds/other

# flashes OUTPUT [-slow]
flashes() {
	put "$LED-$1/trigger" "$LABEL-flash${2:-}"
}

# in_ms OUTPUT COLUMN
in_ms() {
	echo $((($(output "$1" "$2") + 500000) / 1000000))
}

# Returns 50 ms into a phase in which both rates are dark.
await_dark_phase() {
	put "$LED-15/trigger" "$LABEL-flash-slow"
	until state latched | grep -q '15$'; do sleep 0.01; done
	while state latched | grep -q '15$'; do sleep 0.01; done
	sleep 0.3
}

late_joiners_share_each_frame() {
	for n in $(seq 0 15) "$(($(wc -c <"$CHAIN/frame") / 2 - 1))"; do
		flashes "$n"
		sleep 0.0$((n % 10))
	done
	watch_for 10
	cp "$SIM/outputs" /tmp/outputs
	between "$(state latches)" 40 41
	equal "$(awk 'NR > 1 && $5 { print $5 }' /tmp/outputs | uniq -c | awk '{ print $1 }')" 17
	between "$(output 0 ppm)" 490000 510000
	between "$(in_ms 0 longest_dark_ns)" 248 253
}

the_slow_rate_adds_no_frame() {
	flashes 0 -slow
	watch_for 20
	between "$(state latches)" 20 21
	between "$(in_ms 0 longest_dark_ns)" 999 1001
	between "$(output 0 ppm)" 498000 502000

	flashes 1
	watch_for 20
	between "$(state latches)" 80 81
	between "$(output 0 blinks)" 10 11
}

# Output 0 is on its own chain's trigger, and output 1 on the other's. The third LED is a guest.
chains_and_other_leds_keep_step() {
	flashes 0
	sleep 0.37
	(on_fresh_chain gpio true)
	put /sys/class/leds/gpio::indicator-0/trigger gpio-flash
	put "$LED-1/trigger" gpio-flash
	sleep 0.11
	put $OTHER/trigger gpio-flash
	for _ in $(seq 100); do
		sleep 0.033
		echo "$(state latched)/$(use gpio && state latched)/$(cat $OTHER/brightness)"
	done | sort | uniq -c | sort -n | tail -n 2 >/tmp/seen
	equal "$(awk '{ print $2 }' /tmp/seen | sort | xargs)" "//0 0-1/0/1"
	between "$(awk '{ sum += $1 } END { print sum }' /tmp/seen)" 97 100

	# Its LEDs leave with that chain, and the rest go on.
	(use gpio && unbind)
	watch_for 2
	equal "$(state shone) $(cat $OTHER/brightness)" "0 0"
}

a_guest_flashes_alone() {
	put $OTHER/trigger "$LABEL-flash-slow"
	sim mark
	seen=$(for _ in 1 2 3 4; do cat $OTHER/brightness && sleep 1; done | xargs)
	put $OTHER/trigger none
	[ "$seen" = "0 1 0 1" ] || equal "$seen" "1 0 1 0"
	equal "$(state clocks)" 0
}

an_led_keeps_its_level() {
	set_led 0 100
	flashes 0
	watch_for 4
	gives 0 50
	set_led 0 40
	watch_for 4
	gives 0 20
	flashes 0 -slow
	watch_for 4
	gives 0 20
	holds "$LED-0/brightness" 40

	set_led 0 0
	matches "$(cat "$LED-0/trigger")" "\[none\]*"
	watch_for 4
	silent state shone
	set_led 0 255
	watch_for 4
	gives 0 255
}

nothing_lights_in_a_dark_phase() {
	flashes 0
	flashes 1
	await_dark_phase
	sim mark
	set_led 0 200
	put "$LED-1/trigger" none
	flashes 2 -slow
	silent state shone
}

frames_leave_a_flashing_led() {
	flashes 0
	sleep 0.02
	sim mark
	repeat "$CHAIN/frame" 4000 20000 "$(printf %064d 0)"
	gives 0 128 3

	put "$LED-0/trigger" none
	put "$CHAIN/frame" "ff$(printf %062d 0)"
	shines 0
}

a_lamp_test_overrides_the_phase() {
	flashes 0
	flashes 1
	put "$CHAIN/lamp_test" "only 0"
	watch_for 2
	gives 0 255
	equal "$(state shone)" 0
	put "$CHAIN/lamp_test" ""
	watch_for 2
	gives 0 128 2
	gives 1 128 2
}

a_default_trigger_and_a_colour_flash() {
	put "$LED-4/multi_intensity" "255 0"
	flashes 4
	put "$LED-4/multi_intensity" "0 255"
	sleep_and_wake
	watch_for 4
	equal "$(state shone)" 0,5
	equal "$(output 0 lit_ns | cut -c 1-3)" "$(output 5 lit_ns | cut -c 1-3)"
	gives 5 128 2
}

unused_they_cost_nothing() {
	flashes 0
	flashes 1 -slow
	put "$LED-0/trigger" none
	set_led 1 0
	sleep 2
	watch_for 10
	equal "$(state clocks)" 0
}

load_driver
on "$HOSTS" late_joiners_share_each_frame the_slow_rate_adds_no_frame an_led_keeps_its_level \
	nothing_lights_in_a_dark_phase
rest_needs_uml
on long late_joiners_share_each_frame
on pi chains_and_other_leds_keep_step a_guest_flashes_alone frames_leave_a_flashing_led \
	a_lamp_test_overrides_the_phase unused_they_cost_nothing
on panel a_default_trigger_and_a_colour_flash
finish
