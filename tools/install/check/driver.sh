# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check: the module, each chain's probe, and its verdict

check_module() {
	kernel=$(uname -r)
	if [ -d "$DRIVER" ]; then
		ok "the driver is loaded"
	elif ! has_module "$kernel"; then
		problem "there is no module for Linux $kernel"
		advise "$(cure_for_kernel "$kernel")"
	elif [ -n "$(chains)" ]; then
		problem "the module for Linux $kernel is not loaded" \
			"Run 'sudo modprobe leds-stp16dp05', which says why if it cannot."
	else
		ok "there is a module for Linux $kernel"
	fi
}

# log_of DEVICE: what the driver has logged of it, and the kernel of its probe and its pins
log_of() {
	dmesg 2>/dev/null | sed -n "
		/: Error applying setting/d
		s/^.*leds-stp16dp05 ${1##*/}: //p
		s/^.*leds-stp16dp05: probe of ${1##*/} /probe /p
		s/^.*spi ${1##*/}: deferred probe pending/waiting/p
		s/^.*: \(pin .*; cannot claim for ${1##*/}\)\$/\1/p"
}

# probe_reason DEVICE: nothing, unless the last that was logged of it is a probe that failed or waits
probe_reason() {
	last=$(log_of "$1" | tail -n 1)
	before=$(log_of "$1" | tail -n 2 | head -n 1)

	case $last in
	"probe "*)
		case $before in
		"probe "* | diagnostics:*) printf '%s\n' "$last" ;;
		*) printf '%s\n' "$before" ;;
		esac
		;;
	# The kernel adds no line of its own for -ENODEV.
	"error -"* | waiting*) printf '%s\n' "$last" ;;
	esac
}

report_failed_probe() {
	what="${1##*/}: the driver did not take this chain"
	reason=$(sed -n "s/^${1##*/}[[:space:]]\{1,\}/waiting: /p" /sys/kernel/debug/devices_deferred 2>/dev/null)
	[ -n "$reason" ] || reason=$(probe_reason "$1")

	case $reason in
	*EBUSY*latch-gpios* | *-16:*latch-gpios*)
		problem "$what: $reason" "Move le_pin: kernels before 2024 keep GPIO8."
		;;
	?*) problem "$what: $reason" "Put that right in config.txt or your own overlay, and reboot." ;;
	*) report_no_reason "$what" ;;
	esac
}

# Only root can see for what a probe waits, and on many systems the log.
report_no_reason() {
	if ! is_root; then
		problem "$1" "Run this with sudo, to see the driver's reason."
	elif dmesg >/dev/null 2>&1; then
		problem "$1, and the kernel's log has no reason" \
			"It may have been unbound, or the log has moved on. Reboot, and run this again."
	else
		problem "$1, and dmesg cannot read the kernel's log"
	fi
}

# advice_for VERDICT DEVICE
advice_for() {
	[ "$1" != ok ] || return 0
	advise "$(sed -n "s/^${1%% [0-9]*}: //p" "$LIB/cures")"
	[ "${1%% *}" = error ] || return 0

	logged=$(log_of "$2" | tail -n 1)
	[ -z "$logged" ] || advise "$logged"
}

check_verdict() {
	ok "${1##*/}: the driver has taken this chain"
	verdict=$(cat "$1/diagnostics")
	case $verdict in
	ok) ok "${1##*/}: $verdict" ;;
	fault* | error*) problem "${1##*/}: $verdict" ;;
	*) note "${1##*/}: $verdict" ;;
	esac
	show_outputs "$1"
	advice_for "$verdict" "$1"
}

check_driver() {
	check_module
	[ -n "$(chains)" ] || problem "there is no chain on any SPI bus" \
		"Describe one in the device tree. If it has one, its host did not start: see 'dmesg | grep spi'."
	[ -d "$DRIVER" ] || return 0

	for chain in $(chains); do
		if [ -e "$chain/diagnostics" ]; then check_verdict "$chain"; else report_failed_probe "$chain"; fi
	done
}
