# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Lines of config.txt as people write them, and overlays loaded at run time.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

SPI0=(11 10 25 12 9)
GPIOS=(22 23 25 12 24)

# try DIR [KERNEL ARGUMENTS]
try() {
	test_on_pi "$1" "$TOP/tools/tests/pi/guest/set-up.sh" chains=stp16dp05 "${@:2}"
}

# at_run_time NAME OVERLAY PINS...
at_run_time() {
	chips_on_header stp16dp05 1 "${@:3}" | wire_pi "$1"
	mkdir "$1/host"
	build_overlay "$2," "$1/host/overlay.dtbo"
	try "$1"
}

prepare_pi
build_release

wire_as_shipped mainline-host stp16dp05 1
try mainline-host free=7
wire_as_shipped pi-host stp16dp05 1
try pi-host free=7,8 empty_cs=1
chips_on_header stp16dp05 1 11 10 8 12 9 | wire_pi le-on-8 stp16dp05,le_pin=8
try le-on-8 empty_cs=1

{
	chips_on_header stp16dp05 1 "${SPI0[@]}"
	chips_on_header second 1 22 23 17 13 24
} | wire_pi two-chains stp16dp05 stp16dp05-gpio,oe_pin=13,le_pin=17
try two-chains chains=stp16dp05,second

at_run_time run-time stp16dp05 "${SPI0[@]}"
at_run_time run-time-gpio stp16dp05-gpio "${GPIOS[@]}"
at_run_time run-time-18 stp16dp05,pwm_channel=0,oe_pin=18 11 10 25 18 9
at_run_time run-time-no-pwm stp16dp05-gpio,enable_pin=17 22 23 25 17 24

# shellcheck disable=SC2016 # the manual's quotes
relays=$(sed -n 's/.*Relays need ``\([^`]*\)``.*/\1/p' "$TOP"/Documentation/leds/stp16dp05/raspberry-pi.rst)
for overlay in stp16dp05 stp16dp05-gpio; do
	pins=("${SPI0[@]}")
	[ $overlay = stp16dp05 ] || pins=("${GPIOS[@]}")
	chips=$(chips_on_header stp16dp05 1 "${pins[@]}")

	echo "$chips / { sim-stp16dp05 { sim,oe-tied-low; }; };" | wire_pi $overlay-no-oe $overlay,no_oe
	try $overlay-no-oe verdict=unsupported+no-enable free=12
	wire_pi $overlay-example $overlay,label=panel example-panel <<<"$chips"
	try $overlay-example more=full_first_intensity_lights first=4
	wire_pi $overlay-relays "$overlay,$relays" <<<"$chips"
	try $overlay-relays more=holds_a_relay verdict=unsupported+no-readback
	wire_pi $overlay-released "$PWD/release/$overlay.dtbo" <<<"$chips"
	try $overlay-released
done

chips_on_header stp16dp05 1 "${SPI0[@]}" |
	wire_pi released-panel stp16dp05,scan_interval=0 "$PWD/release/example-panel.dtbo"
try released-panel more=full_first_intensity_lights first=6
