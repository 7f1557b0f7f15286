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

# gives_reason REASON LINE...: with those lines at the end of the log
gives_reason() {
	reason=$1
	shift
	for line; do
		put /dev/kmsg "$line"
	done
	refused "${CHAIN##*/}: the driver did not take this chain$reason
" stp16dp05-check
}

# As Linux 6.1 and later ones word it, and as the pin controller does
gives_the_logs_reason() {
	device=${CHAIN##*/}
	ours="leds-stp16dp05 $device:"
	failed="probe with driver leds-stp16dp05 failed with error"

	unbind
	gives_reason ": $failed -12" "$ours diagnostics: ok" "$ours $failed -12"
	gives_reason ": probe failed with error -5" "leds-stp16dp05: probe of $device failed with error -5"
	gives_reason ": cannot do that" "$ours cannot do that" "$ours $failed -5"
	gives_reason ": error -ENODEV: no such thing" "$ours error -ENODEV: no such thing"
	gives_reason ": pin gpio11 already requested by spi0; cannot claim for $device" \
		"pinctrl-bcm2835 gpio: pin gpio11 already requested by spi0; cannot claim for $device" \
		"$ours Error applying setting, reverse things back" "$ours $failed -22"
	gives_reason ", and the kernel's log has no reason" "$ours diagnostics: ok"
	bind
}

tells_root_what_a_report_lacks() {
	umount /sys/kernel/debug
	said=$(stp16dp05-check --report)
	mount -t debugfs debugfs /sys/kernel/debug
	matches "$said" "*last scan?(this needs debugfs on /sys/kernel/debug)*"
	echo "$said" | no_line sudo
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
on no_latch names_a_chain_without_its_driver gives_the_logs_reason
on pi unsupported_is_no_problem tells_root_what_a_report_lacks names_a_failing_call
finish
