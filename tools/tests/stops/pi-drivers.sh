# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Stops and failures on the Pi's own drivers.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
for overlay in stp16dp05 stp16dp05-gpio; do
	wire_as_shipped $overlay $overlay 2 scan_interval=0
	test_on_pi $overlay "$TEST_DIR/stops/safe-light.guest.sh" seed="${SEED:-1}"
done

# shut_down NAME OVERLAY[,PARAMETER] LEVELS [KERNEL ARGUMENTS]: outputs 1 and 4 are retained.
shut_down() {
	local name=$1 overlay=${2%%,*} parameters=${2#*,} node=/spi-stp16dp05 n

	[ "$overlay" != stp16dp05 ] || node=/spi@d001000
	wire_as_shipped "$name" "$overlay" 2 "$parameters"
	{
		echo "/dts-v1/; /plugin/; &{$node/stp16dp05@0} {"
		echo '#address-cells = <1>; #size-cells = <0>;'
		for n in 0 1 2 3 4 5; do
			echo "led@$n { reg = <$n>; max-brightness = <255>;"
			[[ $n != [14] ]] || echo "retain-state-shutdown;"
			echo "};"
		done
		echo "};"
	} | dtc -q -O dtb -o leds.dtbo
	fdtoverlay -i "$name/board.dtb" -o "$name/board.dtb" leds.dtbo
	test_on_pi "$name" "$TEST_DIR/stops/shutdown.guest.sh" "${@:4}"
	check "$name: only retained LEDs shine" shone_after_shutdown "$name/console" stp16dp05 "$3"
}

for moment in 0 1 2; do
	shut_down shutdown-$moment stp16dp05,speed=4000000 "1:64 4:64" seed=$((${SEED:-1} + moment))
done
shut_down shutdown-gpio stp16dp05-gpio,scan_lit_only "1:64 4:64"

# Older kernels make a GPIO an input as it is freed.
shut_down shutdown-no-pwm stp16dp05,no_pwm 4:255 frees_outputs=1

two_cpus
wire_as_shipped suspend stp16dp05 1 scan_interval=0
test_on_pi suspend "$TEST_DIR/stops/suspend.guest.sh"
