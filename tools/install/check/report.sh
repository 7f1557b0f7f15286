# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check --report: all that we need to understand a board from afar

section() {
	printf '\n== %s\n' "$1"
}

print_chain() {
	section "${1##*/}: device tree"
	for file in "$1"/of_node/*; do
		[ -f "$file" ] || continue
		case ${file##*/} in
		compatible | label | name | pinctrl-names) value=$(tr '\0' ' ' <"$file") ;;
		*) value=$(od -An -v -tx1 "$file" | tr -d ' \n' | sed 's/.\{8\}/& /g') ;;
		esac
		echo "${file##*/}: $value"
	done
	[ -e "$1/diagnostics" ] || return 0

	section "${1##*/}: files"
	for file in diagnostics scan_count scan_interval_ms scan_outputs scan_ignore dimmer \
		current_microamp frame; do
		[ ! -e "$1/$file" ] || echo "$file: $(cat "$1/$file")"
	done

	section "${1##*/}: last scan"
	cat "/sys/kernel/debug/stp16dp05-${1##*/}/last_scan" 2>/dev/null ||
		echo "(this needs sudo, and debugfs on /sys/kernel/debug)"
}

print_report() {
	section system
	text "$TREE/model"
	uname -srvm
	sed -n 's/^PRETTY_NAME=//p' /etc/os-release 2>/dev/null
	dpkg --print-architecture 2>/dev/null
	dkms status leds-stp16dp05 2>/dev/null
	tr ' ' '\n' </proc/cmdline | grep '^snd_bcm2835'

	if [ -n "$CONFIG" ]; then
		section "$CONFIG"
		tr -d '\r\0' <"$CONFIG" | grep -E '^[[:space:]]*(\[|dtoverlay|dtparam|include|arm_64bit)'
		printf '%s\n' "$RECORDS"
	fi

	for chain in $(chains); do
		print_chain "$chain"
	done

	section "kernel log"
	dmesg 2>&1 | grep -i 'stp16\|spi\|pwm\|pinctrl\|dmesg' | tail -n 60

	section "please add"
	echo "The chips' marking, R-EXT, the LED supply, which outputs have LEDs, and what you saw."
}
