# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The model from outside: another's SPI decoder reads its pins.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# decode FILE LINE: the 32-bit words on "mosi" or "miso"
decode() {
	sigrok-cli -i "$1" -I vcd:compress=1000 -A "spi=$2-data" \
		-P spi:clk=CLK:mosi=SDI:miso=SDO:cpol=0:cpha=0:bitorder=msb-first:wordsize=32 |
		while read -r _ word; do
			printf '%08x ' $((16#$word))
		done
}

frames_are_as_written() {
	equal "$(decode "$1" mosi)" "00000001 00020001 80020001 80020000 "
	# SDO gives back what the frame before left in the registers.
	equal "$(decode "$1" miso)" "00000000 00000001 00020001 80020001 "
	equal "$(grep -c '^1c$' "$1")" 4
}

need_packages sigrok-cli
test_on_board "$PWD" "$TEST_DIR/lib/boards.dts" "$TEST_DIR/leds/sigrok.guest.sh"
check "hardware SPI" frames_are_as_written pi.vcd
check "spi-gpio" frames_are_as_written gpio.vcd
