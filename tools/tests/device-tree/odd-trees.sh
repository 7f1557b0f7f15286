# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Base trees and neighbours that differ from a plain Pi 3's.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

CHAIN=/spi@d001000/stp16dp05@0

# wire NAME OVERLAY [SOURCE]
wire() {
	echo "$(chips_on_header stp16dp05 1 11 10 25 12 9) ${3:-}" | wire_pi "$1" "$2"
}

# try NAME CASE: a probe that hangs must not take all day.
try() {
	BOOT_TIMEOUT=120 test_on_pi "$1" "$TEST_DIR/device-tree/odd-trees.guest.sh" what="$2"
}

prepare_pi

wire two-cells stp16dp05 '&pwm { #pwm-cells = <2>; };'
try two-cells two_pwm_cells_keep_the_polarity

wire other-channel stp16dp05
try other-channel the_other_pwm_channel_changes_nothing

wire expander stp16dp05,keep_cs,no_pwm '&spi0 { expander: gpio@1 {
	compatible = "fairchild,74hc595"; reg = <1>; spi-max-frequency = <1000000>;
	registers-number = <1>; gpio-controller; #gpio-cells = <2>; }; };'
fdtput expander/board.dtb $CHAIN enable-gpios \
	"$(fdtget expander/board.dtb /spi@d001000/gpio@1 phandle)" 0 1
try expander an_expander_on_the_same_bus_is_refused

wire pi-4 stp16dp05 '&gpio { compatible = "brcm,bcm2711-gpio"; gpio-ranges = <&gpio 0 0 58>; };'
test_on_pi pi-4 "$TEST_DIR/overlays/set-up.guest.sh" chains=stp16dp05 free=7

need_releases || exit 0
wire two-cells-released "$PWD/release-1/dts/stp16dp05.dtbo" '&pwm { #pwm-cells = <2>; };'
try two-cells-released two_pwm_cells_keep_the_polarity
