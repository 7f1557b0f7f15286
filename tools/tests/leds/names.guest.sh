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

# reported COMMAND...: the variables of its uevents
# shellcheck disable=SC2016 # for the inner shell
reported() {
	uevents_with '$DIAGNOSTICS/${FAULTY_LEDS-none}' "$@"
}

scan() {
	put "$CHAIN/scan" 1
}

broken_leds_are_named_in_one_event() {
	breaks 0 1 4 12
	names="panel:Tür offen,panel:in!out,panel:state"
	equal "$(reported scan)" "fault 0-1,4,12/$names"
	equal "$(log)" \
		"diagnostics: fault 0-1,4,12: open or shorted: $names; check these LEDs and the LED supply"
	holds "$CHAIN/diagnostics" "fault 0-1,4,12"

	equal "$(reported put "$CHAIN/scan_ignore" 0-4)" "fault 12/panel:state"
	sim fault 12 good
	equal "$(reported scan)" ok/none
}

a_fault_at_probe_is_named() {
	unbind
	breaks 9
	reported bind | grep -x "fault 9/panel:state"
}

a_name_stays_one_item_on_one_line() {
	breaks 2
	equal "$(reported scan)" 'fault 2/panel:a\x2cb\x5cc\x0ad %s'
	equal "$(log | grep -cF 'panel:a\x2cb\x5cc\x0ad %s; check')" 1
}

# The first list is short and leaves room for many names. The second is cut itself.
many_names_are_cut_between_two() {
	for outputs in "0 99" "100 2 1022"; do
		mark_log
		# shellcheck disable=SC2046,SC2086 # lists
		breaks $(seq $outputs)
		reported scan >/tmp/reported
		equal "$(wc -l </tmp/reported)" 1
		names=$(cut -d / -f 2 /tmp/reported)
		count=$(echo "$names" | tr -cd , | wc -c)
		equal "$names" "$(seq 0 $((count - 1)) | sed 's/^/long::indicator-/' | tr '\n' ,)..."
		between "$(wc -c </tmp/reported)" 830 860
		matches "$(log)" "diagnostics: fault 0-*: $names; check these LEDs and the LED supply"
	done
}

FILL=0123456789012345678901234567890123456789012345678901234567

# bind_anew LABEL: whether or not that works
bind_anew() {
	use "$1"
	[ ! -e "$CHAIN/driver" ] || unbind
	mark_log
	try_put $DRIVER/bind "${CHAIN##*/}" || true
}

# Newer kernels refuse a name that older ones cut.
refuses_long_names() {
	[ "$(cut -d . -f 1 /proc/sys/kernel/osrelease)" -ge 7 ]
}

a_name_of_63_bytes_is_whole() {
	bind_anew fits
	equal "$(log)" "diagnostics: ok"
	holds "$CHAIN/leds/fits:$FILL/outputs" 0
}

a_longer_name_is_logged() {
	for name in "over:$FILL" "hued:red:${FILL%????}"; do
		bind_anew "${name%%:*}"
		matches "$(log)" "led@1: the LED's name does not fit in 63 bytes; shorten*"
		refuses_long_names || holds "$CHAIN/leds/$name/outputs" 1
	done
}

names_that_are_alike_are_explained() {
	for label in same like; do
		bind_anew $label
		[ ! -e "$CHAIN/driver" ] || fail "it is bound"
		[ $label = like ] && refuses_long_names && continue
		matches "$(log)" "*led@1: another LED has the same name, as far as its first 63 bytes*"
	done
}

a_short_name_may_repeat() {
	bind_anew twin
	holds "$CHAIN/leds/twin:short_1/outputs" 1
}

load_driver
check "a name of 63 bytes is whole" a_name_of_63_bytes_is_whole
check "a longer name is logged" a_longer_name_is_logged
check "names that are alike are explained" names_that_are_alike_are_explained
check "a short name may repeat" a_short_name_may_repeat
on "pi panel" the_label_finds_the_chain
on pi each_led_names_its_output
on panel outputs_follow_multi_index broken_leds_are_named_in_one_event a_fault_at_probe_is_named \
	a_name_stays_one_item_on_one_line
on long many_names_are_cut_between_two
finish
