# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Scans, and how the user hears of their results.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

first_scan_runs_at_probe() {
	holds "$CHAIN/scan_interval_ms" 0
	holds "$CHAIN/scan_outputs" "[all] lit"
	holds "$CHAIN/scan_count" 1
	sim mark
	holds "$CHAIN/diagnostics" ok
	holds "$LED-31/fault" ok
	equal "$(state clocks)" 0
}

scan_lists_the_faults() {
	sim fault 3 open
	sim fault 17 short-gnd
	sim fault 18 short-supply
	holds "$CHAIN/diagnostics" ok
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 3,17-18"
	holds "$LED-17/fault" open-or-short
	holds "$LED-16/fault" ok
	holds "$CHAIN/scan_count" 2
}

periodic_scan_follows_the_interval() {
	put "$CHAIN/scan_interval_ms" 86400000
	put "$CHAIN/scan_interval_ms" 200
	sim fault 5 open
	sleep 2
	holds "$CHAIN/diagnostics" "fault 5"
	between "$(cat "$CHAIN/scan_count")" 10 11

	put "$CHAIN/scan_interval_ms" 0
	watch_for 60
	equal "$(state clocks)" 0
}

default_interval_is_ten_seconds() {
	holds "$CHAIN/scan_interval_ms" 10000
	sleep 25
	holds "$CHAIN/scan_count" 3
}

# Each round is five seconds asleep, and half a second awake.
time_asleep_counts() {
	put "$CHAIN/scan_interval_ms" 14000
	sim fault 5 open
	counts=
	for _ in 1 2 3 4 5 6 7; do
		sleep_and_wake
		sleep 0.5
		counts=$counts$(cat "$CHAIN/scan_count")
	done
	equal "$counts" 1122233
	holds "$CHAIN/diagnostics" "fault 5"
}

# A chain with many faults takes a while, so the suspend cuts that scan short.
a_scan_that_was_cut_short_is_still_due() {
	set_led 0 255
	for n in $(seq 1 200); do
		sim fault "$n" open
	done
	sim mark
	put "$CHAIN/scan_interval_ms" 20000
	until [ "$(state windows)" != 0 ]; do sleep 0.05; done
	sleep_and_wake
	holds "$CHAIN/scan_count" 1
	sleep 5
	holds "$CHAIN/diagnostics" "fault 1-200"
}

each_change_is_one_log_line() {
	put "$CHAIN/scan_interval_ms" 100
	for step in "fault 5 open" "fault 6 open" "sdo high" "sdo wired" "fault 5 good" "fault 6 good"; do
		sim "$step"
		sleep 1
	done
	equal "$(log | cut -d : -f 2 | tr '\n' /)" \
		" fault 5/ fault 5-6/ error no-readback/ fault 5-6/ fault 6/ ok/"
	matches "$(log)" "*no-readback: check*SDO*"
}

wrong_length_is_counted() {
	for chips in 1 5; do
		mark_log
		sim chips $chips
		refused "Input/output error" put "$CHAIN/scan" 1
		holds "$CHAIN/diagnostics" "error chain-length"
		matches "$(log)" "*#daisy-chained-devices*; it is 2, but $chips found"
		sim chips 2
		put "$CHAIN/scan" 1
	done
}

pollers_wake_on_a_change() {
	put "$CHAIN/scan_interval_ms" 100
	exits 1 await "$CHAIN/diagnostics" 1000

	await "$CHAIN/diagnostics" 2000 >/tmp/line &
	await "$LED-5/fault" 2000 >/tmp/broken &
	exits 1 await "$LED-6/fault" 2000 &
	sleep 0.5
	sim fault 5 open
	wait
	holds /tmp/line "fault 5"
	holds /tmp/broken open-or-short
}

pollers_wake_when_a_good_led_is_untested() {
	put "$CHAIN/scan" 1
	await "$LED-5/fault" 1000 >/tmp/ignored &
	exits 1 await "$LED-6/fault" 1000 &
	sleep 0.1
	put "$CHAIN/scan_ignore" 5
	wait
	holds /tmp/ignored untested
}

# shellcheck disable=SC2016 # for the inner shell
uevents() {
	uevents_with '$ACTION $SUBSYSTEM $DRIVER $DIAGNOSTICS' "$@"
}

scan_twice() {
	put "$CHAIN/scan" 1
	put "$CHAIN/scan" 1
}

a_change_sends_one_uevent() {
	sim fault 3 open
	equal "$(uevents scan_twice)" "change spi leds-stp16dp05 fault 3"
}

two_causes_of_one_error() {
	sim glitch all
	scan_gives "error unstable"
	sim calm
	sim bias 2
	scan_gives "error unstable"

	# A pull-up on CLK makes edges that no driver can time.
	sim bias 0
	sim forgive
}

a_new_cause_is_logged_but_sends_no_uevent() {
	equal "$(uevents two_causes_of_one_error)" "change spi leds-stp16dp05 error unstable"
	matches "$(log)" "diagnostics: error unstable: *loose wires*
diagnostics: error unstable: CLK gets extra edges*"
}

long_list_is_cut_for_log_and_uevent() {
	for n in $(seq 0 2 1022); do
		sim fault "$n" open
	done
	matches "$(uevents scan_twice)" "change spi leds-stp16dp05 fault 0,2,4,*[02468],..."
	matches "$(log)" "diagnostics: fault 0,2,4,*,...: open or shorted*supply"
	holds "$CHAIN/diagnostics" "fault $(seq -s , 0 2 1022)"
}

trigger_follows_the_line() {
	put "$LED-0/trigger" "$LABEL-fault"
	is_dark
	sim fault 5 open
	put "$CHAIN/scan" 1
	shines 0
	put "$LED-1/trigger" "$LABEL-fault"
	shines 0-1

	sim fault 5 good
	put "$CHAIN/scan" 1
	is_dark
	sim sdo low
	refused "Input/output error" put "$CHAIN/scan" 1
	shines 0-1
}

lit_only_from_the_device_tree() {
	unbind
	sim mark
	bind
	holds "$CHAIN/scan_outputs" "all [lit]"
	holds "$CHAIN/scan_interval_ms" 500
	sleep 2
	holds "$CHAIN/diagnostics" untested
	holds "$CHAIN/scan_count" 0
	silent state shone

	set_led 0 255
	sleep 1
	holds "$CHAIN/diagnostics" ok
	holds "$LED-0/fault" ok
	holds "$LED-1/fault" untested

	sim fault 0 open
	sleep 1
	shines 1
}

says_why_it_cannot_scan() {
	put "$CHAIN/scan_interval_ms" 100
	set_led 2 255
	watch_for 1
	refused "not supported" put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "unsupported $(echo "$LABEL" | tr _ -)"
	holds "$LED-2/fault" untested
	equal "$(state keys) $(state windows) $(state shone)" "0 0 2"
	silent log
}

heals() {
	put "$CHAIN/scan_interval_ms" 200
	sim flip 0
	sleep 0.25
	silent state latched

	set_led 0 255
	for upset in "flip 0" "flip 7" brown-out; do
		sim "$upset"
		sleep 0.25
		shines 0
	done
}

healing_is_one_frame_and_no_gap() {
	set_led 2 255
	put "$CHAIN/scan_interval_ms" 200
	watch_for 1
	between "$(state latches)" 4 5
	equal "$(output 2 longest_dark_ns)" 0

	put "$CHAIN/scan_interval_ms" 0
	watch_for 30
	equal "$(state clocks)" 0
}

ignored_outputs_are_left_out() {
	is_empty "$CHAIN/scan_ignore"
	put "$LED-0/trigger" "$LABEL-fault"
	for n in 3 4 5 20; do
		sim fault $n open
	done
	put "$CHAIN/scan" 1

	await "$CHAIN/diagnostics" 1000 >/tmp/line &
	sleep 0.1
	put "$CHAIN/scan_ignore" 3-15
	wait
	holds /tmp/line "fault 20"
	holds "$LED-3/fault" untested
	holds "$LED-9/fault" untested
	put "$CHAIN/scan_ignore" "20, 3-15"
	holds "$CHAIN/scan_ignore" 3-15,20
	holds "$CHAIN/diagnostics" ok
	is_dark

	put "$CHAIN/scan" 1
	equal "$(state shone)" 0-2,16-19,21-31
	set_led 9 255
	shines 9

	put "$CHAIN/scan_ignore" ""
	holds "$LED-3/fault" untested
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 3-5,20"
}

ignoring_all_leaves_no_verdict() {
	for step in wired:ok "low:error no-readback"; do
		sim sdo "${step%:*}"
		put "$CHAIN/scan_ignore" ""
		scan_gives "${step#*:}"
		put "$CHAIN/scan_ignore" 0-31
		sim mark
		put "$CHAIN/scan" 1
		holds "$CHAIN/diagnostics" untested
		equal "$(state clocks)" 0
	done
}

a_bad_list_changes_nothing() {
	sim fault 1 open
	put "$CHAIN/scan_ignore" 7
	put "$CHAIN/scan" 1
	for list in 1,x 1- -1 5-1 1.5 "1;2" 0x1; do
		refused "Invalid argument" put "$CHAIN/scan_ignore" "$list"
	done
	printf '1\n2\n' >/tmp/lines
	refused "Invalid argument" dd if=/tmp/lines of="$CHAIN/scan_ignore"
	refused "out of range" put "$CHAIN/scan_ignore" 1,32
	holds "$CHAIN/scan_ignore" 7
	holds "$CHAIN/diagnostics" "fault 1"
}

a_loose_contact_is_named_and_noise_is_not() {
	sim fault 5 open
	sim loose 9 50
	for _ in $(seq 12); do
		put "$CHAIN/scan" 1
	done
	holds "$CHAIN/diagnostics" "fault 5,9"
	matches "$(log)" "*fault 5,9: open or shorted: $LABEL::indicator-5,$LABEL::indicator-9;*"

	sim calm
	sim noise 3
	scan_gives "error no-readback"
	sim calm
	scan_gives "fault 5"
}

# An unbuffered program sends the newline in a write of its own.
a_cleared_list_is_logged() {
	put "$CHAIN/scan_ignore" ""
	printf 5-7 >"$CHAIN/scan_ignore"
	silent log
	put "$CHAIN/scan_ignore" ""
	is_empty "$CHAIN/scan_ignore"
	matches "$(log)" "scan_ignore: cleared by an empty line*one write"
}

# The driver knows this line long before it adds the files.
first_uevent_waits_for_the_files() {
	unbind
	matches "$(uevents bind | tail -n 2 | xargs)" "change spi leds-stp16dp05 unsupported part bind *"
}

load_driver
on "$HOSTS" first_scan_runs_at_probe scan_lists_the_faults periodic_scan_follows_the_interval \
	each_change_is_one_log_line wrong_length_is_counted pollers_wake_on_a_change \
	pollers_wake_when_a_good_led_is_untested trigger_follows_the_line \
	ignored_outputs_are_left_out ignoring_all_leaves_no_verdict a_bad_list_changes_nothing
rest_needs_uml
on "$HOSTS" a_change_sends_one_uevent
on pi a_new_cause_is_logged_but_sends_no_uevent a_cleared_list_is_logged
on part first_uevent_waits_for_the_files
on usual default_interval_is_ten_seconds
on careful lit_only_from_the_device_tree
on pi time_asleep_counts a_loose_contact_is_named_and_noise_is_not
on long long_list_is_cut_for_log_and_uevent a_scan_that_was_cut_short_is_still_due
on "part no_readback no_enable no_single_clock" says_why_it_cannot_scan heals \
	healing_is_one_frame_and_no_gap
on "$HOSTS careful" heals
finish
