# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Lines of config.txt as people write them, overlays loaded at run time, and earlier releases'.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

SPI0=(11 10 25 12 9)
GPIOS=(22 23 25 12 24)

# try DIR [KERNEL ARGUMENTS]
try() {
	test_on_pi "$1" "$TEST_DIR/overlays/set-up.guest.sh" chains=stp16dp05 "${@:2}"
}

# at_run_time NAME OVERLAY PINS...
at_run_time() {
	chips_on_header stp16dp05 1 "${@:3}" | wire_pi "$1"
	mkdir "$1/host"
	build_overlay "$2," "$1/host/overlay.dtbo"
	try "$1"
}

prepare_pi

wire_as_shipped mainline-host stp16dp05 1
try mainline-host free=7
wire_as_shipped pi-host stp16dp05 1
try pi-host free=7,8 empty_cs=1

at_run_time run-time stp16dp05 "${SPI0[@]}"
at_run_time run-time-gpio stp16dp05-gpio "${GPIOS[@]}"
at_run_time run-time-18 stp16dp05,pwm_channel=0,oe_pin=18 11 10 25 18 9
at_run_time run-time-no-pwm stp16dp05-gpio,enable_pin=17 22 23 25 17 24

for overlay in stp16dp05 stp16dp05-gpio; do
	pins=("${SPI0[@]}")
	[ $overlay = stp16dp05 ] || pins=("${GPIOS[@]}")
	chips=$(chips_on_header stp16dp05 1 "${pins[@]}")

	echo "$chips / { sim-stp16dp05 { sim,oe-tied-low; }; };" | wire_pi $overlay-no-oe $overlay,no_oe
	try $overlay-no-oe verdict=unsupported+no-enable free=12
done

# manual/commands has these two on the other overlay.
wire_pi example stp16dp05-gpio,label=panel example-panel <<<"$chips"
try example more=full_first_intensity_lights first=4
wire_pi relays stp16dp05-gpio,no_pwm,no_sdo <<<"$chips"
try relays more=holds_a_relay verdict=unsupported+no-readback

need_releases || exit 0
for release in release-?; do
	old=$PWD/$release/dts
	for entry in "stp16dp05 ${SPI0[*]}" "stp16dp05-gpio ${GPIOS[*]}"; do
		overlay=${entry%% *}
		# shellcheck disable=SC2086 # a list
		chips=$(chips_on_header stp16dp05 1 ${entry#* })
		wire_pi "$release-$overlay" "$old/$overlay.dtbo" <<<"$chips"
		try "$release-$overlay"
	done

	# The example of that release: on its own overlay, and on today's, as after an upgrade
	for overlay in "$old/stp16dp05.dtbo" stp16dp05; do
		name=$release-example-on-${overlay##*/}
		chips_on_header stp16dp05 1 "${SPI0[@]}" |
			wire_pi "$name" "$overlay,scan_interval=0" "$old/example-panel.dtbo"
		try "$name" more=full_first_intensity_lights first=6
	done
done
