# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The common LED properties, and hosts that can do less than most.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

rebind() {
	unbind
	mark_log
	sim mark
	bind
}

a_disabled_child_is_a_child() {
	rebind
	put "$CHAIN/scan" 1
	[ ! -e "$CHAIN/leds" ] || fail "it has LEDs"
	silent state shone
	holds "$CHAIN/diagnostics" untested
}

unlisted_outputs_are_numbered() {
	numbered="0 2 5 11" driven=0-2,4-6,10-11,14
	[ "$LABEL" = unlisted ] || numbered="$numbered 12 13 $(seq -s ' ' 15 31)" driven=0-2,4-6,10-31

	rebind
	equal "$(log)" "diagnostics: ok"
	equal "$(cat "$LED"-*/outputs | sort -n | xargs)" "$numbered"
	equal "$(state shone)" $driven

	set_led 5 255
	put "$CHAIN/leds/$LABEL::far/brightness" 255
	shines 5,14
	put "$CHAIN/frame" "$(tr 0 f <"$CHAIN/frame")"
	shines $driven

	breaks 1 2 3
	scan_gives "fault 1-2"
	matches "$(log)" "*: $LABEL::door,$LABEL::indicator-2;*"
}

# names_once NAME...: and output 0 still works.
names_once() {
	rebind
	for name; do
		equal "$name $(log | grep -c -- ": $name ")" "$name 1"
	done
	equal "$(log | grep -cv diagnostics)" $#
	set_led 0 255
	shines 0
}

each_unmet_property_is_named_once() {
	names_once active-low active-high panic-indicator led-sources flash-max-microamp \
		flash-max-timeout-us default-state max-brightness st,num-leds default-intensity
}

the_first_name_is_named_once() {
	names_once active-low
}

each_slip_is_named_once() {
	names_once spi-lsb-first spi-cpol spi-cpha st,scan-interval-ms st,chain-lenght \
		registers-number retain-state-shutdown defualt-state default-state \
		default-brightness default-intensity led-max-microamp "each child node"
	matches "$(log)" "*rgb-led@8: each child node is ignored: *multi-led*"
	holds "$CHAIN/diagnostics" ok
	set_led 8 255
	shines 0,8
}

the_log_has_a_bound() {
	rebind
	equal "$(log | grep -c ignored)" 17
	matches "$(log)" "*more is ignored than the log names*"
}

the_others_are_obeyed() {
	rebind
	equal "$(log)" "diagnostics: ok"
	watch_for 2
	equal "$(state shone)" 0,2,4-5
	gives_beside 255 0 40
	gives_beside 255 4 100
	gives 5 255
	holds "$LED-2/delay_on" 70
	ls -d "$CHAIN/leds/met::status-7"
}

# The multicolor class lets no driver add a file before its own event.
an_event_follows_a_mixs_fault_file() {
	unbind
	: >/tmp/events
	# shellcheck disable=SC2016 # for the inner shell
	uevent sh -c 'echo "$ACTION ${DEVPATH##*/}" >>/tmp/events' &
	sleep 0.1
	bind
	sleep 1
	kill $!
	equal "$(grep indicator-4 /tmp/events | xargs)" "add met::indicator-4 change met::indicator-4"
}

suspend_keeps_what_is_retained() {
	set_led 0 100
	set_led 1 200
	watch_for 0
	sleep_and_wake
	between "$(output 0 longest_dark_ns)" 0 20000000
	between "$(output 1 longest_dark_ns)" 5000000000 6000000000
	gives 0 100 2
	equal "$(state power_ups)" 0
	watch_for 1
	gives 1 200 2
}

lights_and_says() {
	set_led 3 100
	shines 3
	sim fault 9 open
	case $LABEL in
	half_duplex) scan_gives "unsupported no-readback" ;;
	*) scan_gives "fault 9" ;;
	esac
}

the_first_compatible_counts() {
	holds "$CHAIN/current_microamp" 5000
}

load_driver
on disabled a_disabled_child_is_a_child
on "unlisted all_unlisted" unlisted_outputs_are_numbered
on unmet each_unmet_property_is_named_once
on twice the_first_name_is_named_once
on slips each_slip_is_named_once
on many the_log_has_a_bound
on met the_others_are_obeyed an_event_follows_a_mixs_fault_file
on kept suspend_keeps_what_is_retained
on "write_only half_duplex" lights_and_says
on fallback the_first_compatible_counts
finish
