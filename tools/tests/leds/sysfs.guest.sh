# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# LEDs, dimmer, frame and triggers, through sysfs.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# hex COUNT PAIR
hex() {
	printf "%$1s" "" | sed "s/ /$2/g"
}

every_output_is_a_dark_led() {
	equal "$(find "$CHAIN/leds" -mindepth 1 -maxdepth 1 | wc -l)" 32
	holds "$LED-31/max_brightness" 255
	holds "$LED-0/device/dimmer" 255
	is_dark
}

brightness_and_dimmer_multiply() {
	set_led 0 128
	set_led 17 128
	shines 0,17
	gives 17 128
	put "$CHAIN/dimmer" 64
	watch_for 0.1
	gives 17 32
	holds "$LED-17/brightness" 128
	set_led 0 0
	shines 17
}

chains_are_independent() {
	on_fresh_chain gpio true
	set_led 9 200
	use pi
	set_led 5 100
	shines 5
	gives 5 100
	use gpio
	shines 9
	gives 9 200
}

without_a_pwm_leds_are_on_or_off() {
	holds "$LED-0/max_brightness" 1
	[ ! -e "$CHAIN/dimmer" ] || fail "it has a dimmer"
	set_led 15 1
	shines 15
	gives 15 255
	put "$CHAIN/frame" "01ff$(hex 14 00)"
	shines 0-1
	holds "$CHAIN/frame" "0101$(hex 14 00)"
}

max_brightness_gives_levels_without_a_pwm() {
	set_led 4 60
	watch_for 1
	gives_beside 255 4 60
}

timer_trigger_blinks() {
	put "$LED-7/trigger" timer
	watch_for 10
	between "$(output 7 blinks)" 9 11
	between "$(output 7 ppm)" 450000 550000
	set_led 7 0
	is_dark
}

pattern_fades_one_led_only() {
	set_led 0 30
	set_led 2 200
	put "$LED-1/trigger" pattern
	put "$LED-1/pattern" "0 2000 255 2000"
	seen=
	for _ in 1 2 3 4 5 6 7 8; do
		watch_for 0.48
		gives 0 30 2
		gives 2 200 2
		between "$(output 0 longest_dark_ns)" 0 8000000
		seen="$seen $(($(output 1 ppm) / 250000))"
	done
	matches "$seen" " 0* 1* 2* 3* 2* 1*"
}

frame_sets_all_in_one_latch() {
	sim mark
	put "$CHAIN/frame" " 80 00	80$(hex 28 00) 80"
	equal "$(state latches)" 1
	shines 0,2,31
	gives 31 128
	holds "$LED-2/brightness" 128

	put "$CHAIN/frame" "aB0Cff$(hex 29 00)"
	holds "$CHAIN/frame" "ab0cff$(hex 29 00)"
	watch_for 1
	gives_beside 255 0 171
	gives_beside 255 1 12
	gives 2 255

	set_led 1 7
	holds "$CHAIN/frame" "ab07ff$(hex 29 00)"
}

frame_skips_dashes() {
	set_led 1 77
	set_led 31 9
	put "$CHAIN/frame" "10-- 20 $(hex 29 --)"
	holds "$CHAIN/frame" "104d20$(hex 28 00)09"
	watch_for 1
	gives 1 77
	equal "$(state shone)" 0-2,31
}

frame_leaves_the_fault_lamp() {
	put "$LED-2/trigger" "$LABEL-fault"
	put "$CHAIN/frame" "ffffff$(hex 29 00)"
	shines 0-1
	sim fault 9 open
	put "$CHAIN/scan" 1
	put "$CHAIN/frame" "$(hex 32 00)"
	shines 2
	holds "$LED-2/brightness" 255

	put "$LED-2/trigger" none
	put "$CHAIN/frame" "0000ff$(hex 29 00)"
	shines 2
}

frame_leaves_another_chains_fault_lamp() {
	(on_fresh_chain gpio true)
	put "$LED-2/trigger" gpio-fault
	put "$CHAIN/frame" "ffffff$(hex 29 00)"
	shines 0-1
}

frame_skips_one_colour() {
	rgb=$CHAIN/leds/$LABEL:rgb:status
	put "$rgb/multi_intensity" "200 100 50"
	put "$rgb/brightness" 128
	put "$CHAIN/frame" "$(hex 16 --)"
	holds "$rgb/brightness" 128

	put "$CHAIN/frame" "$(hex 9 --)ff$(hex 6 --)"
	holds "$rgb/multi_intensity" "100 255 25"
	watch_for 1
	gives_beside 255 8 100
	gives 9 255
	gives_beside 255 12 25

	# The core goes on from the frame's brightness.
	put "$rgb/multi_intensity" "40 0 0"
	watch_for 1
	gives_beside 255 8 40
}

frame_takes_the_longest_chain() {
	put "$CHAIN/frame" "$(hex 1023 '00 ')ff"
	shines 1023
	holds "$CHAIN/frame" "$(hex 1023 00)ff"
}

settings() {
	cd "$CHAIN"
	cat frame dimmer scan_interval_ms scan_outputs scan_count
}

bad_writes_change_nothing() {
	set_led 1 99
	before=$(settings)
	sim mark
	for frame in "$(hex 31 ff)" "$(hex 33 ff)" "$(hex 31 ff)f" "$(hex 31 ff)fg" \
		"f f$(hex 31 ff)" "0x$(hex 31 ff)" "$(hex 32 ff)," "$(hex 31 ff)-" \
		"-f$(hex 31 ff)" "$(hex 33 --)"; do
		refused "Invalid argument" put "$CHAIN/frame" "$frame"
	done
	for file in dimmer scan scan_interval_ms scan_outputs; do
		for text in "" -1 1.5 "1 2" on 0x10; do
			refused "Invalid argument" put "$CHAIN/$file" "$text"
		done
	done
	refused "Invalid argument" put "$CHAIN/scan" 0
	refused "out of range" put "$CHAIN/dimmer" 256
	for ms in 1 99 86400001 99999999999; do
		refused "out of range" put "$CHAIN/scan_interval_ms" $ms
	done
	equal "$(settings)" "$before"
	equal "$(state clocks)" 0
}

white_space_is_no_frame() {
	set_led 1 99
	sim mark
	for text in '\n' ' ' '\r\n\t \n'; do
		printf %b "$text" >"$CHAIN/frame"
	done
	holds "$CHAIN/frame" "0063$(hex 30 00)"
	equal "$(state clocks) $(log)" "0 "
}

# write_bytes FILE FORMAT: in one write
write_bytes() {
	# shellcheck disable=SC2059 # it is a format
	printf -- "$2" >/tmp/bytes
	dd if=/tmp/bytes of="$1" bs=4096
}

c_strings_are_taken() {
	n=0
	for end in '\0' '\n\0' '\r\n\0\0\0'; do
		n=$((n + 1))
		write_bytes "$CHAIN/frame" "$(hex $n ff)$(hex $((32 - n)) 00)$end"
		write_bytes "$CHAIN/frame" "$end"
		equal "$(state latched)" "$(echo 0-$((n - 1)) | sed s/^0-0/0/)"
		write_bytes "$CHAIN/scan_ignore" "9,2$n$end"
		holds "$CHAIN/scan_ignore" "9,2$n"
	done
}

# As in UTF-16, of which a C string would be the first character alone
text_after_a_nul_is_refused() {
	refused "Invalid argument" write_bytes "$CHAIN/scan_ignore" '5\0-\000\067\0'
	refused "Invalid argument" write_bytes "$CHAIN/frame" "$(hex 32 ff)\\0ff"
	is_empty "$CHAIN/scan_ignore"
	is_dark
}

# is_explained FRAME LINE
is_explained() {
	mark_log
	refused "Invalid argument" put "$CHAIN/frame" "$1"
	equal "$(log)" "frame: $2"
}

a_refused_frame_is_explained() {
	# For the limit on the log's rate
	sleep 6
	is_explained "$(hex 31 ff)" "got 31 pairs, but this chain takes 32 in one write"
	is_explained "$(hex 1100 'ff ')" "got 1100 pairs, but this chain takes 32 in one write"
	is_explained "ff -- 0x" "got 2 of 32 pairs, then no hex pair or \"--\" at byte 6"
	is_explained "$(hex 32 ff)," "got 32 of 32 pairs, then no hex pair or \"--\" at byte 64"
	for _ in $(seq 30); do
		refused "Invalid argument" put "$CHAIN/frame" ff
	done
	between "$(log | wc -l)" 1 10
}

nodes_name_the_leds() {
	equal "$(cd "$CHAIN/leds" && echo *)" \
		"$LABEL::indicator-2 $LABEL:door $LABEL:green:power $LABEL:rgb:status"
	shines 0,2
	holds "$CHAIN/leds/$LABEL:green:power/brightness" 255
	holds "$CHAIN/leds/$LABEL:door/max_brightness" 10
	put "$CHAIN/leds/$LABEL:door/brightness" 4
	watch_for 1
	gives_beside 255 1 102
}

colours_mix() {
	rgb=$CHAIN/leds/$LABEL:rgb:status
	holds "$rgb/multi_index" "red green blue"
	put "$rgb/brightness" 255
	shines 0,2,8-9,12

	put "$rgb/multi_intensity" "255 100 0"
	put "$rgb/brightness" 128
	watch_for 1
	gives_beside 255 8 128
	gives_beside 255 9 50
	equal "$(state shone)" 0,2,8-9

	holds "$rgb/fault" ok
	sim fault 12 open
	put "$CHAIN/scan" 1
	holds "$rgb/fault" open-or-short
}

frame_ignores_outputs_without_a_node() {
	put "$CHAIN/frame" "00ff00ffffffffff1020ffff30ffffff"
	holds "$CHAIN/frame" "000a0000000000001020000030000000"
	holds "$CHAIN/leds/$LABEL:door/brightness" 10
	holds "$CHAIN/leds/$LABEL:rgb:status/multi_intensity" "16 32 48"
	holds "$CHAIN/leds/$LABEL:rgb:status/brightness" 255
	watch_for 1
	equal "$(state shone)" 1,8-9,12
	gives_beside 255 12 48
}

load_driver
on "$HOSTS" every_output_is_a_dark_led brightness_and_dimmer_multiply timer_trigger_blinks \
	frame_sets_all_in_one_latch bad_writes_change_nothing frame_skips_dashes \
	frame_leaves_the_fault_lamp
! has_slices || on "$HOSTS" pattern_fades_one_led_only
rest_needs_uml
on "pi_panel gpio_panel" nodes_name_the_leds colours_mix frame_ignores_outputs_without_a_node \
	frame_skips_one_colour
on "plain tied" without_a_pwm_leds_are_on_or_off
on sliced max_brightness_gives_levels_without_a_pwm
on pi white_space_is_no_frame c_strings_are_taken text_after_a_nul_is_refused \
	a_refused_frame_is_explained
on long frame_takes_the_longest_chain
on pi chains_are_independent frame_leaves_another_chains_fault_lamp
finish
