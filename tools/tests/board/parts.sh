# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Every compatible.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

lights_and_diagnoses() {
	last=31 line="fault 9"
	case $LABEL in
	stp08*) last=15 ;;
	esac
	case $LABEL in
	*cp*) line="unsupported part" ;;
	esac

	[ ! -e "$LED-$((last + 1))" ] || fail "too many LEDs"
	[ ! -e "$CHAIN/current_microamp" ] || fail "it claims to know its current"
	set_led $last 255
	shines $last
	sim fault 9 open
	put "$CHAIN/scan" 1 || true
	holds "$CHAIN/diagnostics" "$line"
	[ "$line" = "fault 9" ] || equal "$(state keys)" 0
}

load_driver
on "stp16dp05 stp16dps05 stp16dpp05 stp16dpps05 stap16dps05 stap16dpps05" lights_and_diagnoses
on "stp08dp05 stp08cp05 stp16cp05 stp16cps05" lights_and_diagnoses
finish
