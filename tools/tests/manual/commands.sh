# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The README and the manual, followed to the letter: their wires, commands and lines of config.txt.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

PAGE=$TOP/Documentation/leds/stp16dp05/raspberry-pi.rst
# The GPIO on these pins of the header
HEADER=([15]=22 [16]=23 [18]=24 [19]=10 [21]=9 [22]=25 [23]=11 [32]=12)

# wires FIRST|LAST: the GPIOs of CLK, SDI, LE, OE and SDO, by their first or last row in a table
wires() {
	local signal pin gpio

	for signal in CLK SDI LE OE SDO; do
		read -r pin gpio < <(sed -nE "s/^$signal .* ([0-9]+) +GPIO([0-9]+).*/\1 \2/p" "$PAGE" |
			sed -n "$([ "$1" = first ] && echo 1 || echo \$)p")
		equal "${HEADER[pin]}" "$gpio"
		printf '%s ' "$gpio"
	done
}

# follow NAME CASE...: what the board has pasted is no longer due afterwards.
follow() {
	bring_to_pi "$1"
	[ "$1" != one-chip ] || bring_python_to_pi "$1"
	cp "$1/firmware/config.txt" "$1/host/root/boot/firmware"
	mv "$MANUAL" "$1/host"
	test_on_pi "$1" "$TEST_DIR/manual/commands.guest.sh" version="$VERSION" \
		cases="$(IFS=, && echo "${*:2}")"
	mv "$1/manual" "$MANUAL"
}

# example NAME TEXT CHIPS PINS [SOURCE]: the board, with the manual's example that has TEXT
example() {
	local lines

	lines=$(block raspberry-pi "$2" ini)
	# shellcheck disable=SC2086 # a list
	echo "$(chips_on_header stp16dp05 "$3" $4) ${5:-}" | power_on "$1" "$STOCK
$(manual_lines "$lines")"
}

# works NAME [KERNEL ARGUMENTS]
works() {
	test_on_pi "$1" "$TEST_DIR/overlays/set-up.guest.sh" chains=stp16dp05 "${@:2}"
}

# Any other block on a user's page is an output, a formula, or what install/udev and leds/programs take.
no_command_hides_in_another_block() {
	local file

	for file in "$MANUAL"/{README,raspberry-pi,usage}-*; do
		case $file in
		*.sh | *.due | */raspberry-pi-*.ini | */usage-*.python) ;;
		*.text) ls "${file%.text}.sh" ;;
		*.literal) grep -E '^(ACTION==|[a-zA-Z]+ = )' "$file" || fail "$(cat "$file")" ;;
		*) fail "no test takes $file" ;;
		esac
	done
}

prepare_pi
make_overlays
split_manual pi
for file in "$MANUAL"/*.ini; do
	touch "$file.due"
done
spi0=$(wires first)
gpios=$(wires last)

# shellcheck disable=SC2086 # a list
chip=$(chips_on_header stp16dp05 1 $spi0)
power_on bare "$STOCK" <<<"$chip"
follow bare edits_config_txt
power_on one-chip "$(cat bare/config.txt)" <<<"$chip"
follow one-chip readme first_light break_an_led version_and_report usage

example two-chips chips=2 2 "$spi0"
follow two-chips usage
example few leds=4 1 "$spi0"
test_on_pi few "$TEST_DIR/manual/few-leds.guest.sh"
example panel example-panel 1 "$spi0"
works panel more=full_first_intensity_lights first=4
example gpio stp16dp05-gpio,chips 1 "$gpios"
works gpio
example relays no_sdo 1 "$spi0"
works relays more=holds_a_relay verdict=unsupported+no-readback
example oe-on-18 oe_pin=18 1 "${spi0/12/18}"
works oe-on-18
# shellcheck disable=SC2086 # a list
example second label=second 1 "$spi0" "$(chips_on_header second 1 ${gpios/25 12/17 13})"
works second chains=stp16dp05,second
example le-on-8 le_pin=8 1 "${spi0/25/8}"
works le-on-8 empty_cs=1

check "every command and line is pasted" all_are_pasted
check "no command hides in another block" no_command_hides_in_another_block
