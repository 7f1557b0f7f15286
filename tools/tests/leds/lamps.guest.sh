# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The lamp test.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

lamps() {
	put "$CHAIN/lamp_test" "$1"
}

lights_a_list_under_the_dimmer() {
	is_empty "$CHAIN/lamp_test"
	set_led 1 40
	set_led 3 40
	put "$CHAIN/dimmer" 128
	before=$(cat "$CHAIN/frame")
	lamps "3, 17-18"
	holds "$CHAIN/lamp_test" 3,17-18
	watch_for 1
	equal "$(state shone)" 1,3,17-18
	gives 3 128
	gives 17 128
	gives_beside 128 1 20
	holds "$CHAIN/frame" "$before"
	holds "$LED-3/brightness" 40

	sim mark
	lamps ""
	is_empty "$CHAIN/lamp_test"
	equal "$(state latched)" 1,3
	watch_for 1
	gives 3 20
	silent log
}

all_light_in_one_latch_before_the_write_returns() {
	sim mark
	lamps all
	last=$(($(wc -c <"$CHAIN/frame") / 2 - 1))
	equal "$(state latches) $(state latched)" "1 0-$last"
	watch_for 0.1
	gives $last 255
}

ends_ten_seconds_after_the_last_write() {
	lamps 2
	sleep 7
	sim mark
	lamps 5
	sleep 9.9
	holds "$CHAIN/lamp_test" 5
	sleep 1
	is_empty "$CHAIN/lamp_test"
	between $(($(output 5 lit_ns) / 1000000)) 9990 10020
	watch_for 30
	silent state shone
	equal "$(state clocks)" 0
}

an_alarm_that_comes_meanwhile_stays() {
	set_led 0 255
	put "$LED-4/trigger" "$LABEL-fault"
	lamps "only 9"
	set_led 0 0
	set_led 1 255
	put "$CHAIN/frame" "----ff$(printf %58s "" | tr ' ' -)"
	put "$LED-3/trigger" timer
	put "$LED-3/delay_off" 10
	sim fault 20 open
	put "$CHAIN/scan" 1
	watch_for 2
	equal "$(state shone)" 9
	sleep 9
	shines 1-4
}

ignored_outputs_are_left_unless_listed() {
	put "$CHAIN/scan_ignore" 4-5
	set_led 4 255
	set_led 6 255
	sim mark
	lamps all
	holds "$CHAIN/lamp_test" 0-3,6-31
	lamps "only all"
	lamps "only 3"
	holds "$CHAIN/lamp_test" "only 3"
	equal "$(output 5 lit_ns) $(output 4 longest_dark_ns)" "0 0"
	shines 3-4
	lamps "only 5"
	shines 4-5
}

outputs_without_an_led_stay_dark() {
	put "$LED-4/multi_intensity" "0 9"
	for list in all 0-15; do
		lamps $list
		holds "$CHAIN/lamp_test" 0-1,4-5
		shines 0-1,4-5
		gives 1 255
		gives 4 255
	done
	holds "$LED-4/multi_intensity" "0 9"
}

a_scan_of_lit_outputs_goes_by_the_test() {
	put "$CHAIN/scan_outputs" lit
	set_led 1 255
	sim fault 1 open
	sim fault 7 open
	set_led 2 255
	lamps "only 6-7"
	watch_for 0.01
	scan_gives "fault 7"
	equal "$(state shone)" 6
}

a_stop_ends_it() {
	set_led 0 255
	lamps "only 1,4"
	watch_for 0.01
	sleep_and_wake
	is_empty "$CHAIN/lamp_test"
	between $(($(output 0 lit_ns) / 1000000)) 4000 6000
	between $(($(output 1 lit_ns) / 1000000)) 1 500
	shines 0

	lamps all
	unbind
	is_dark
	bind
	is_dark
}

bad_writes_change_nothing() {
	lamps 7
	sim mark
	for list in x 1- only "only " only3 "only only 3" "3 only" ALL all,3 3,all "all 3" al; do
		refused "Invalid argument" lamps "$list"
	done
	refused "out of range" lamps 32
	refused "out of range" lamps "only 1,32"
	holds "$CHAIN/lamp_test" 7
	equal "$(state clocks)" 0
}

a_refused_list_is_quoted() {
	# For the limit on the log's rate
	sleep 6
	for file in lamp_test scan_ignore; do
		mark_log
		refused "Invalid argument" put "$CHAIN/$file" "3;4"
		matches "$(log)" "$file: got \"3;4?n\"; write a list * up to 31,*"
	done
}

takes_what_programs_write() {
	for text in 'only 3\0' ' only\t3\r\n' 'only 3\n\0'; do
		printf %b "$text" | dd of="$CHAIN/lamp_test" obs=4096
		holds "$CHAIN/lamp_test" "only 3"
	done
	printf 'all\0' | dd of="$CHAIN/lamp_test" obs=4096
	shines 0-31
	silent log

	printf 3 >"$CHAIN/lamp_test"
	lamps ""
	matches "$(log)" "lamp_test: ended at once by an empty line*one write"
}

load_driver
on "$HOSTS" lights_a_list_under_the_dimmer ends_ten_seconds_after_the_last_write \
	an_alarm_that_comes_meanwhile_stays ignored_outputs_are_left_unless_listed \
	a_scan_of_lit_outputs_goes_by_the_test
on "$HOSTS" all_light_in_one_latch_before_the_write_returns
rest_needs_uml
on "plain long" all_light_in_one_latch_before_the_write_returns
on panel outputs_without_an_led_stay_dark a_stop_ends_it
on pi bad_writes_change_nothing a_refused_list_is_quoted takes_what_programs_write
finish
