# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The ways between a name and a number.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

the_label_finds_the_chain() {
	found=$(grep -lx "$LABEL" $DRIVER/*/label)
	put "${found%/*}/frame" "ff$(cut -c 3- "${found%/*}/frame")"
	shines 0
}

each_led_names_its_output() {
	for n in $(seq 0 31); do
		holds "$LED-$n/outputs" "$n"
	done
}

outputs_follow_multi_index() {
	holds "$CHAIN/leds/panel:in!out/outputs" 1
	cd "$CHAIN/leds/panel:state"
	holds multi_index "red green blue"
	holds outputs "12 4 9"
	put multi_intensity "255 0 0"
	put brightness 255
	shines 12
}

load_driver
on "pi panel" the_label_finds_the_chain
on pi each_led_names_its_output
on panel outputs_follow_multi_index
finish
