# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Output 0 is dim, and output 1 blinks. The kernel's command line says $what to test.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# mean_over SECONDS: prints the level that output 0 gives, in tenths.
mean_over() {
	sim mark
	sleep "$1"
	echo $(($(output 0 ppm) * 255 / 100000))
}

# mean_beside_blinks LEVEL MS SECONDS: prints it in tenths. Each on and off lasts MS.
mean_beside_blinks() {
	set_led 0 "$1"
	hr_pattern 255 "$2" 0 "$2"
	sleep 0.5
	mean_over "$3"
}

level_1_beside_a_quick_blink() {
	between "$(mean_beside_blinks 1 10 3)" 5 15
}

level_4_beside_a_slow_blink() {
	between "$(mean_beside_blinks 4 100 20)" 20 60
}

# Output 2 keeps the slices going, which are dim while output 1 is off. With slots this long,
# output 0 is still saving up for one when they change.
savings_outlast_a_blink() {
	set_led 2 8
	between "$(mean_beside_blinks 16 200 20)" 140 170
	gives 2 8
}

# What output 0 saved at a level of 128 would be seconds of light at its new level of 1.
savings_end_with_a_bright_level() {
	set_first_levels 80ff40
	for bright in 0.47 0.54 0.61 0.68; do
		put "$CHAIN/dimmer" 255
		sleep $bright
		put "$CHAIN/dimmer" 2
		sleep 0.15
		between "$(mean_over 0.5)" 5 17
	done
}

# Beside output 1, outputs 0 and 2 save up for seconds. That must not all be paid out.
savings_are_soon_spent() {
	for bright in 2.07 2.31 2.55; do
		set_first_levels 02ff01
		sleep $bright
		set_led 1 0
		sleep 0.35
		between "$(mean_over 0.5)" 15 24
	done
}

# All are dim, and a blink is over before it has earned a slot. On output 1 it is worth 1.6 ms of
# light, whatever blinks with it on output 3.
short_blinks_among_dim_leds() {
	put "$CHAIN/dimmer" 40
	set_first_levels 04000100
	for partner in 00 00 00 00 04 04 04 04; do
		sleep 0.43
		sim mark
		set_first_levels 048001$partner &
		sleep 0.02
		set_first_levels 04000100
		wait
		sleep 0.1
		between "$(output 1 lit_ns)" 400000 3200000
	done
}

# Each change between slices and the PWM leaves a frame's time dark.
bright_levels_beside_quick_blinks() {
	between "$(mean_beside_blinks 128 10 5)" 1200 1300
	between "$(mean_beside_blinks 200 1 5)" 1880 2020
}

# Slices would make up for the gaps, but on this bus they are a strobe.
one_dimmed_level_stays_with_the_pwm() {
	put "$CHAIN/dimmer" 64
	set_led 0 255
	hr_pattern 255 70 0 70
	measure idle 3
	between "$(off 0 64 64 | tr -d .)" 1 200
}

load_driver
# shellcheck disable=SC2154
on "$HOSTS" "$what"
finish
