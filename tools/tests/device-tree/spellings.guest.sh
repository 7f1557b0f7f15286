# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# gpiolib takes "-gpio" for "-gpios", and so must the driver.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

rebind() {
	unbind
	mark_log
	bind
}

lights_and_detects() {
	put "$LED-3/brightness" 1
	shines 3
	sim fault 9 open
	scan_gives "fault 9"
}

works_without_a_word() {
	rebind
	equal "$(log)" "diagnostics: ok"
	lights_and_detects
}

# With the PWM in place of a GPIO, a scan lights a dark LED for longer.
flash_ns() {
	sim mark
	put "$CHAIN/scan" 1
	output 5 lit_ns
}

flashes_as_briefly() {
	usual_ns=$(use new && flash_ns)
	between "$(flash_ns)" $((usual_ns / 2)) $((usual_ns * 3 / 2))
}

# does_without PROPERTY...: the log has a reason for each, and then says that it is ignored.
does_without() {
	rebind
	for property; do
		matches "$(log)" "*${property}[: ]*borrow*$property is ignored*"
	done
	equal "$(log | grep -c ignored)" $#
	lights_and_detects
}

does_without_oe() {
	does_without enable-gpio
}

does_without_clk() {
	does_without sck-gpio
}

does_without_both() {
	does_without enable-gpio sck-gpio
}

lights_but_cannot_detect() {
	rebind
	set_led 3 255
	shines 3
	case $LABEL in
	host_pin)
		matches "$(log)" '*sck-gpio borrows a pin;*sck-gpio is ignored*'
		scan_gives "unsupported no-single-clock"
		;;
	no_latch) scan_gives "unsupported no-latch" ;;
	esac
}

load_driver
on "latch enable sck all both first_empty no_pwm" works_without_a_word
on "enable all" flashes_as_briefly
on "no_state only_sck" does_without_oe
on "host_gpio only_oe" does_without_clk
on neither does_without_both
on "host_pin no_latch" lights_but_cannot_detect
finish
