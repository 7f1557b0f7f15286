# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For names/kernel.sh and names/lit.sh, which leave what the command has said in /host/table.
# The kernel's command line gives the number of $rows, and sets $only after --only.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# Lines of an output and its LED's name
said() {
	sed -n 's/^ *\([0-9][0-9]*\)  [^:]* \(stp16dp05:.*\)/\1 \2/p' /host/table
}

# The same from sysfs, with each LED's outputs in their order
found() {
	for led in "$CHAIN"/leds/*; do
		read -r outputs <"$led/outputs"
		for n in $outputs; do
			printf '%s\n' "$n ${led##*/}"
		done
	done
}

by_name() {
	sort -s -t ' ' -k 2
}

the_names_are_as_said() {
	equal "$(said | wc -l)" "${rows:?}"
	equal "$(found | grep -v ::indicator- | by_name)" "$(said | by_name)"
	equal "$(log)" "diagnostics: ok"
}

the_others_are_numbered_or_absent() {
	outputs=$(($(wc -c <"$CHAIN/frame") / 2))
	[ -z "${only:-}" ] || outputs=$rows
	equal "$(found | wc -l)" "$outputs"
	# shellcheck disable=SC2016 # for awk
	silent awk '/::indicator-/ && $2 != "stp16dp05::indicator-" $1' <<-LINES
		$(found)
	LINES
}

# Up to 16 of them, from the whole list
each_lights_its_outputs() {
	said | awk -v step=$(($(said | wc -l) / 16 + 1)) 'NR % step == 0' >/tmp/some
	[ -s /tmp/some ]
	put "$CHAIN/scan_interval_ms" 0
	while read -r n name; do
		led=/sys/class/leds/$name
		[ ! -e "$led/multi_index" ] ||
			put "$led/multi_intensity" "$(tr ' ' '\n' <"$led/outputs" | sed "s/^$n\$/255/; t; c 0" | xargs)"
		put "$led/brightness" 255
		shines "$n"
		put "$led/brightness" 0
	done </tmp/some
}

load_driver
use stp16dp05
for case in the_names_are_as_said the_others_are_numbered_or_absent each_lights_its_outputs; do
	check $case $case
done
finish
