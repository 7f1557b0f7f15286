# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check --report: what we need to understand a board from afar, and nothing private

section() { printf '\n== %s\n' "$1"; }

# needs WHAT: in place of a section that cannot be read
needs() {
	if is_root; then echo "(this needs $1)"; else echo "(this needs sudo, and $1)"; fi
}

print_chain() {
	section "${1##*/}: device tree"
	for file in "$1"/of_node/*; do
		[ -f "$file" ] || continue
		case ${file##*/} in
		compatible | label | name | pinctrl-names) say "${file##*/}: $(tr '\0' ' ' <"$file")" ;;
		*) echo "${file##*/}: $(od -An -v -tx1 "$file" | tr -d ' \n' | sed 's/.\{8\}/& /g')" ;;
		esac
	done
	[ -e "$1/diagnostics" ] || return 0

	section "${1##*/}: files"
	for file in diagnostics scan_count scan_interval_ms scan_outputs scan_ignore dimmer current_microamp frame; do
		[ ! -e "$1/$file" ] || echo "$file: $(cat "$1/$file")"
	done

	section "${1##*/}: last scan"
	cat "/sys/kernel/debug/stp16dp05-${1##*/}/last_scan" 2>/dev/null ||
		needs "debugfs on /sys/kernel/debug"
}

print_report() {
	section system
	echo "driver version: $(cat /sys/module/leds_stp16dp05/version 2>/dev/null || echo none) loaded," \
		"$(modinfo -k "$(uname -r)" -F version "$NAME" 2>/dev/null | grep . || echo none) installed"
	text "$TREE/model"
	uname -srvm
	sed -n 's/^PRETTY_NAME=//p' /etc/os-release 2>/dev/null
	dpkg --print-architecture 2>/dev/null
	dkms status leds-stp16dp05 2>/dev/null
	tr ' ' '\n' </proc/cmdline | grep '^snd_bcm2835'

	section "config.txt, with ... for what may be private, and who else has which pin"
	inspect --list
	[ $? != "$NO_PYTHON" ] || echo "(this needs Python 3.9 or later)"
	settings arm_64bit | sed 's/^/arm_64bit=/'
	text "$TREE/hat/product" | sed 's/^/HAT: /'
	for overlay in /sys/kernel/config/device-tree/overlays/*; do
		[ ! -d "$overlay" ] || echo "loaded at run time: ${overlay##*/}"
	done
	for chain in $(chains); do
		print_chain "$chain"
	done

	# Only what these drivers have logged. Other lines may hold names, addresses and paths.
	section "kernel log"
	log=$(dmesg 2>/dev/null) || needs dmesg
	drivers='leds.stp16dp05|spi|spidev|(dw_)?spi[-_](bcm2835(aux)?|gpio|mmio|master)|pinctrl-[a-z0-9]+'
	printf '%s\n' "$log" | grep -E "^(\[[^]]*\] )?($drivers|(bcm2835|rpi)-pwm)( [^ ]+)?: " | tail -n 60

	section "please add"
	echo "The chips' marking, R-EXT, the LED supply, which outputs have LEDs, and what you saw."
}
