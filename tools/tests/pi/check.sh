# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# stp16dp05-check, on boards that are booted from the config.txt that it then reads.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

STOCK="# Enable audio
dtparam=audio=on

dtoverlay=vc4-kms-v3d
[cm5]
dtoverlay=dwc2,dr_mode=host

[all]"

# boot_from NAME CASE OVERLAY[,PARAMETER...]...: $TREE adds to the device tree, and
# $ARGUMENTS to the kernel's command line.
boot_from() {
	local name=$1 case=$2 files

	shift 2
	{
		chips_on_header stp16dp05 "${CHIPS:-1}" 11 10 25 12 9
		echo "${TREE:-}"
	} | wire_pi "$name" "$@"

	files=$(arm64_files dash mawk libc6)
	mkdir -p "$name"/host/root/{usr/bin,lib}
	find "$files" -type f \( -name dash -o -name mawk \) -path '*/bin/*' \
		-exec cp -t "$name/host/root/usr/bin" {} +
	find "$files" \( -name 'ld-linux*' -o -name 'lib[cm].so.6' \) -path '*/aarch64-linux-gnu/*' \
		-exec cp -t "$name/host/root/lib" {} +
	mkdir "$name/host/root/bin"
	ln -s ../usr/bin/dash "$name/host/root/bin"

	printf '%s\n' "$STOCK" "${@/#/dtoverlay=}" >"$name/host/config.txt"
	echo "${EXPECTED:-}" >"$name/host/expected"
	test_on_pi "$name" "$TOP/tools/tests/pi/guest/check.sh" case="$case" "${ARGUMENTS:-}"
}

# names NAME PATTERN OVERLAY[,PARAMETER...]...
names() {
	EXPECTED=$2 boot_from "$1" as_booted "${@:3}"
}

prepare_pi
CHIPS=2 boot_from healthy healthy stp16dp05,chips=2,leds=20,scan_interval=0
boot_from named walks_named_leds stp16dp05 example-panel
boot_from no-sdo unsupported_is_no_problem stp16dp05,no_sdo,part=STP16DP05
TREE='/ { model = "Raspberry Pi 5 Model B"; compatible = "brcm,bcm2712"; };' \
	names pi-5 "uses PWM channel 0, but GPIO18 is channel 2*pwm_channel=2" stp16dp05,oe_pin=18

names no-line "has no dtoverlay=stp16dp05 line*Add the lines*no chain on any SPI bus"
names unit "speed=4M did not take effect; the device tree has 4000000*no unit" stp16dp05,speed=4M
names rext "rext=1k did not take effect; the device tree has none*no unit" stp16dp05,rext=1k
names bad-octal "chips=08 did not take effect; the device tree has 1*octal" stp16dp05,chips=08
names octal "chips=010 did not take effect; the device tree has 8*octal" stp16dp05,chips=010
names oe-pin "oe_pin=17 did not take effect*enable_pin=17" stp16dp05,no_pwm,oe_pin=17
names part "part=STP16DP05TTR did not take effect*package" stp16dp05,part=STP16DP05TTR
names twice "config.txt:10: stp16dp05-gpio is loaded twice*in series" stp16dp05-gpio{,}
names one-pin "GPIO12 is both LE of stp16dp05 and OE of*of its own" stp16dp05,le_pin=12
names two-chains "GPIO25 is both LE of stp16dp05 and LE of stp16dp05-gpio" \
	stp16dp05 stp16dp05-gpio,oe_pin=13
names channel "uses PWM channel 1, but GPIO12 is channel 0" stp16dp05,pwm_channel=1
names probe "did not take this chain: *st,chain-length is 65; use 1 to 64*config.txt" \
	stp16dp05,chips=65
names old-kernel "did not take this chain: *latch-gpios*keep GPIO8" stp16dp05,le_pin=8
TREE='&pwm { compatible = "no,driver"; };' \
	names waiting "did not take this chain: waiting: *pwm" stp16dp05
TREE='&spi0 { status = "okay"; /delete-node/ spidev@0;
	sign@0 { compatible = "st,stp16dp05"; reg = <0>; latch-gpios = <&gpio 25 0>; }; };' \
	boot_from own-tree takes_a_chain_from_another_overlay
TREE='&spi0 { adc@1 { compatible = "rohm,dh2228fv"; reg = <1>; }; };' \
	names neighbour "adc@1 is on SPI0 too*keep_cs" stp16dp05
ARGUMENTS="snd_bcm2835.enable_headphones=0 snd_bcm2835.enable_headphones=1" \
	names audio "analogue audio is on*dtparam=audio=off below" stp16dp05
