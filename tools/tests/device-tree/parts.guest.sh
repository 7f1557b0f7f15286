# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Every compatible.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

lights_and_diagnoses() {
	last=31 line="fault 9"
	case $LABEL in
	*p08*) last=15 ;;
	esac
	case $LABEL in
	*[68]c*) line="unsupported part" ;;
	esac

	[ ! -e "$LED-$((last + 1))" ] || fail "too many LEDs"
	[ ! -e "$CHAIN/current_microamp" ] || fail "it claims to know its current"
	set_led $last 255
	shines $last
	sim fault 9 open
	scan_gives "$line"
	[ "$line" = "fault 9" ] || equal "$(state keys)" 0
}

load_driver
on "$(cd /sys/kernel/debug && echo sim-* | sed s/sim-//g)" lights_and_diagnoses
finish
