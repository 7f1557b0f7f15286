# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The messages of stp16dp05-check that no Raspberry Pi overlay can cause.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

unsupported_is_no_problem() {
	said=$(stp16dp05-check)
	matches "$said" "note  no config.txt*"
	matches "$said" "*unsupported part*  6  7
      chip 0    \?  \?  \?  \?  \?  \?  \?  \?
*has no detection*"
	matches "$said" "*unsupported no-latch*Detection needs LE in latch-gpios*"
	matches "$said" "*unsupported no-enable*Detection needs OE*"
	matches "$said" "*unsupported no-single-clock*Detection needs sck-gpios*"
}

names_a_chain_without_its_driver() {
	unbind
	refused "${CHAIN##*/}: the driver did not take this chain, and the kernel's log has no reason
*Reboot" stp16dp05-check
	echo "$refused_output" | no_line sudo
	bind
}

names_a_failing_call() {
	set_led 0 100
	sim break-pwm
	refused "Input/output error" put "$CHAIN/scan" 1
	refused "error bus*A call to SPI, the PWM or a pin failed*(-*)" stp16dp05-check
	sim calm

	# With the PWM dead, only clocks can make the LEDs dark, whatever OE is doing.
	no_line -v 'PWM moves OE' "$SIM/violations"
	sim forgive
}

load_driver
# Only the first problem gets a cure, so the case that leaves one comes last.
on no_latch names_a_chain_without_its_driver
on pi unsupported_is_no_problem names_a_failing_call
finish
