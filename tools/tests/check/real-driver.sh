# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# stp16dp05-check, on boards that are booted from the config.txt that it then reads.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# boot_from NAME CASE OVERLAY[,PARAMETER...]...: $TREE adds to the device tree, and
# $ARGUMENTS to the kernel's command line. $PYTHON adds Python, each run of which takes seconds there.
boot_from() {
	local name=$1 case=$2

	shift 2
	{
		# shellcheck disable=SC2086 # a list
		chips_on_header stp16dp05 "${CHIPS:-1}" ${PINS:-11 10 25 12 9}
		echo "${TREE:-}"
	} | wire_pi "$name" "$@"

	bring_to_pi "$name"
	[ -z "${PYTHON:-}" ] || bring_python_to_pi "$name"
	printf '%s\n' "$STOCK" "${@/#/dtoverlay=}" >"$name/host/config.txt"
	echo "${EXPECTED:-}" >"$name/host/expected"
	test_on_pi "$name" "$TEST_DIR/check/real-driver.guest.sh" case="$case" "${ARGUMENTS:-}"
}

# names NAME PATTERN OVERLAY[,PARAMETER...]...
names() {
	EXPECTED=$2 boot_from "$1" as_booted "${@:3}"
}

prepare_pi
PYTHON=yes CHIPS=2 boot_from healthy healthy stp16dp05,chips=2,leds=20,scan_interval=0
boot_from named walks_named_leds stp16dp05 example-panel
boot_from label walks_any_label 'stp16dp05,leds=3,label=a|b [c]\n*'
boot_from controls shows_control_characters $'stp16dp05,leds=1,label=K\xc3\xbcche\e[2J\xc2\x9b'
boot_from no-sdo unsupported_is_no_problem stp16dp05,no_sdo,part=STP16DP05
names probe "did not take this chain: *st,chain-length is 65; use 1 to 64*config.txt" \
	stp16dp05,chips=65
names old-kernel "did not take this chain: *latch-gpios*keep GPIO8" stp16dp05,le_pin=8
TREE='&pwm { compatible = "no,driver"; };' \
	names waiting "did not take this chain: waiting: *pwm" stp16dp05
TREE='&spi0 { status = "okay"; /delete-node/ spidev@0;
	sign@0 { compatible = "st,stp16dp05"; reg = <0>; latch-gpios = <&gpio 25 0>; }; };' \
	boot_from own-tree takes_a_chain_from_another_overlay

# The board is wired and booted anew as the cure says.
PYTHON=yes
TREE='&gpio { fan { gpio-hog; gpios = <12 0>, <23 0>; output-low; }; };
	&spi0 { adc@1 { reg = <1>; }; }; &spidev1 { status = "disabled"; };'
ARGUMENTS="snd_bcm2835.enable_headphones=0 snd_bcm2835.enable_headphones=1" CHIPS=2 \
	names clash "name=stp16dp05 does not work*adc@1 is on SPI0 too*GPIO12 is both*analogue audio is on" \
	stp16dp05,chips=2,le_pin=22,name=stp16dp05
PINS=$(for job in CLK SDI LE OE SDO; do sed -n "s/.* $job GPIO\([0-9]*\) .*/\1/p" clash/said; done)
CHIPS=2 boot_from cured finds_an_open_led "$(sed -n 's/^dtoverlay=//p' clash/said)"
