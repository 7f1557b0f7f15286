# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Device trees that are wrong, and probes that fail.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# is_refused LABEL LINE
is_refused() {
	use "$1"
	mark_log
	sim mark
	refused "write error" bind
	equal "$(log | wc -l)" 1
	matches "$(log)" "*$2*"
	equal "$(state clocks)" 0
	[ ! -e "$CHAIN/leds" ] || fail "it has LEDs"
}

refuses() {
	check "refuses $1" is_refused "$@"
}

# The pinctrl core logs a line of its own first.
names_the_pin_state() {
	use state_taken
	mark_log
	refused "write error" bind
	matches "$(log)" '*cannot select the "gpio" pin state*'
}

refuses_an_override_without_a_part() {
	use forced
	put "$CHAIN/driver_override" leds-stp16dp05
	is_refused forced '"something-else" names no part, which driver_override cannot make up for'
}

names_a_spare_pwm_cell() {
	unbind
	bind
	matches "$(log)" "pwms: the PWM takes 3 cells, not 4;*diagnostics: ok"
}

chains_can_share_the_default_label() {
	for board in first second; do
		use $board
		put "$(echo "$CHAIN"/leds/stp16dp05::indicator-12*)/brightness" 255
		shines 12
	done
	matches "$(cat "$CHAIN"/leds/*-12*/trigger)" \
		"* stp16dp05-fault* spi*.0-fault spi*.0-flash spi*.0-flash-slow*"
}

waits_for_its_supply() {
	use supplied
	regulators=/sys/bus/platform/drivers/reg-fixed-voltage
	[ ! -e "$CHAIN/driver" ] || unbind
	put $regulators/unbind regulator-supplied-vled
	sim mark
	# Kernels differ in whether this write reports a probe that waits.
	try_put /sys/bus/spi/drivers_probe "${CHAIN##*/}" || true
	sleep 1
	[ ! -e "$CHAIN/driver" ] || fail "it did not wait"
	silent state shone

	put $regulators/bind regulator-supplied-vled
	sleep 1
	shines 0
}

load_driver
refuses zero "#daisy-chained-devices is 0; use 1 to 64"
refuses many "#daisy-chained-devices is 65; use 1 to 64"
refuses range "led@10: reg is 16; use 0 to 15, or raise #daisy-chained-devices"
refuses twice "led@3: reg 3 is used twice; give each output one node"
refuses latch "latch-gpios must name the free GPIO that is wired to LE"
refuses fast "spi-max-frequency is 30000001; use 1 to 30000000"
refuses bright "led-max-microamp is 19000, but st,rext-ohms gives 20000; fit a larger"
refuses no_state 'sck-gpios borrows a pin; add "default" and "gpio" states'
refuses gpio_no_state 'sck-gpios borrows a pin; add "default" and "gpio" states'
refuses claimed "sck-gpios: cannot borrow the pin; no other node may claim it"
refuses oe_taken "enable-gpios: cannot borrow the pin"
check "refuses a pin state that is taken" names_the_pin_state
refuses bus_le "latch-gpios: that device is on the chain's own SPI bus"
refuses bus_oe "enable-gpios: that device is on the chain's own SPI bus"
refuses bus_sck "sck-gpios: that device is on the chain's own SPI bus"
refuses old_le "latch-gpio: that device is on the chain's own SPI bus"
refuses old_oe "enable-gpio: that device is on the chain's own SPI bus"
refuses old_sck "sck-gpio: that device is on the chain's own SPI bus"
refuses bus_pwm "pwms: that device is on the chain's own SPI bus"
refuses both "#daisy-chained-devices and st,chain-length mean the same; drop one"
refuses no_reg "led@1: reg is missing; give the output number"
refuses levels "max-brightness is 256; use 1 to 255"
refuses no_colors "multi-led@1: has 0 led nodes; give it 1 to"
refuses no_color "led@1: color is missing or unknown; give an LED_COLOR_ID"
refuses interval "st,scan-interval-ms is 99; use 0, or 100 to 86400000"
refuses period "pwms: the period is 0 ns; use 1 to"
refuses rext "st,rext-ohms is 0; use 1 to"
refuses empty "st,rext-ohms has no value; use 1 to"
refuses num_leds "st,num-leds is 17; use 1 to 16"
refuses slow_part "spi-max-frequency is 25000001; use 1 to 25000000"
refuses named 'label is "a/b"; use 1 to 47 characters, and no slash'
check "refuses an override without a part" refuses_an_override_without_a_part
on cells names_a_spare_pwm_cell
check "chains can share the default label" chains_can_share_the_default_label
check "waits for its supply" waits_for_its_supply
finish
