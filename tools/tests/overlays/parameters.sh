# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The overlays, merged into every base tree in $PI_DTBS.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

compiles() {
	silent build_overlay "$1" "$1.dtbo"
}

pins_of() {
	awk -v owner="$1" '$2 ~ owner { printf "%s%s", comma, $1; comma = "," }' owners
}

# merges BASE OVERLAY...
merges() {
	local base=$1

	shift
	merge_overlays "$base" merged.dtb "$@"
	/usr/bin/python3 "$TEST_DIR/lib/pin_owners.py" merged.dtb >owners
	cut -d ' ' -f 1 owners | silent uniq -d
	equal "$(fdtget merged.dtb "$(fdtget merged.dtb /__symbols__ pwm)" status)" okay
}

enabled_devices() {
	local bus=$1 node

	for node in $(fdtget -l merged.dtb "$bus"); do
		[ "$(fdtget -d okay merged.dtb "$bus/$node" status)" != okay ] || echo "$node"
	done
}

takes_spi0() {
	local bus

	merges "$@"
	bus=$(fdtget merged.dtb /__symbols__ spi0)
	equal "$(enabled_devices "$bus")" stp16dp05@0
	equal "$(pins_of 'stp16dp05@0$')" 11,12,25
	equal "$(pins_of "$bus\$")" 9,10
}

takes_gpios() {
	merges "$@"
	equal "$(enabled_devices /spi-stp16dp05)" stp16dp05@0
	equal "$(pins_of 'stp16dp05@0$')" 12,25
	equal "$(pins_of 'spi-stp16dp05$')" 22,23,24
}

help_lists_the_parameters() {
	equal "$(sed -n "/^Name: *$1\$/,/^\$/s/^\(Params:\|       \) \([a-z_]\+\)   .*/\2/p" \
		"$TOP/dts/README" | sort)" "$(fdtget -p "$1.dtbo" /__overrides__ | sort)"
}

# describe OVERLAY[,PARAMETER...]...: what they make of the Pi board's tree
describe() {
	wire_pi tree "$@" </dev/null
	PYTHONPATH=$TEST_DIR/lib /usr/bin/python3 -B "$TEST_DIR/overlays/describe_chain.py" tree/board.dtb
}

# keeps_its_meaning OVERLAY PARAMETERS RELEASE...
keeps_its_meaning() {
	local release

	describe "$1,$2" >after
	for release in "${@:3}"; do
		describe "$PWD/release-$release/dts/$1.dtbo,$2" | diff - after
	done
}

# Each row of the manual's table: that parameter changes the properties beside it.
# shellcheck disable=SC2016 # the manual's quotes
manual_joins_the_names() {
	local parameter properties value property

	sed -n '/^Parameter  /,/^$/ s/^``\([a-z_]*\)`` *\(.\{1,37\}\).*/\1 \2/p' \
		"$TOP/Documentation/leds/stp16dp05/usage.rst" >rows
	equal "$(cut -d ' ' -f 1 rows | sort)" "$(fdtget -p stp16dp05.dtbo /__overrides__ | grep -vx keep_cs | sort)"
	describe stp16dp05, >before
	while read -r parameter properties; do
		value=13
		[ "$parameter" != part ] || value=stp16dps05
		describe "stp16dp05,$parameter=$value" | exits 1 diff before - >changed
		for property in $(grep -o '``[^`]*``' <<<"$properties" | tr -d '`'); do
			grep "^[<>] *$property " changed || fail "$parameter leaves $property alone"
		done
	done <rows
}

# gives PATTERN OVERLAY[,PARAMETER...]...
gives() {
	matches "$(describe "${@:2}")" "*$1*"
}

takes_every_part() {
	local part

	for part in $(known_parts); do
		gives "'st,$part\\\\x00'" "stp16dp05,part=$part"
		gives "'st,$part\\\\x00'" "stp16dp05-gpio,part=${part^^}"
	done
}

# example_leaves_the_parameters OVERLAY
example_leaves_the_parameters() {
	describe "$1,label=mine,rext=2000,no_pwm" >before
	describe "$1,label=mine,rext=2000,no_pwm" example-panel | grep -v -- -cells >after
	diff before after
	fdtget tree/board.dtb "$(fdtget tree/board.dtb /__symbols__ stp16dp05_chain)/led@1" reg
}

# keeps_the_clock_pad BASE: the Pi 5 reads these only from a group without a pull.
keeps_the_clock_pad() {
	local stock group property

	merges "$1" stp16dp05
	stock=$(fdtget merged.dtb /__symbols__ spi0_pins)
	group=$(fdtget merged.dtb /__symbols__ stp16dp05_sck_spi)
	for property in drive-strength slew-rate; do
		equal "$(fdtget merged.dtb "$group" $property)" "$(fdtget "$1" "$stock" $property)"
	done
	equal "$(fdtget -d none merged.dtb "$group" brcm,pull)" none
}

two_chains_share_no_pin() {
	merges "$1" stp16dp05, stp16dp05-gpio,oe_pin=13,le_pin=17
	equal "$(pins_of 'stp16dp05@0$')" 11,12,13,17,25
}

can_keep_the_chip_selects() {
	merges "$1" stp16dp05,keep_cs
	equal "$(pins_of "$(fdtget merged.dtb /__symbols__ spi0)\$")" 7,8,9,10
}

need_packages make device-tree-compiler python3-libfdt
for overlay in stp16dp05 stp16dp05-gpio example-panel; do
	check "$overlay compiles" compiles $overlay
done
for overlay in stp16dp05 stp16dp05-gpio; do
	check "$overlay: the help lists the parameters" help_lists_the_parameters $overlay
	check "$overlay: pwm_channel wins in any order" \
		gives "pwms /pwm@* 2 50000 1" $overlay,pwm_channel=2,oe_pin=18
	check "$overlay: example-panel leaves the parameters" example_leaves_the_parameters $overlay
done
check "takes every part, in capitals too" takes_every_part
check "the manual joins each parameter to its properties" manual_joins_the_names

if need_releases; then
	for overlay in stp16dp05 stp16dp05-gpio; do
		for parameters in "" part=stp08dp05,chips=3,label=x,speed=1000000,le_pin=5,rext=976 \
			scan_interval=0,scan_lit_only,pwm_period=25000 oe_pin=13 oe_pin=19 \
			oe_pin=18,pwm_channel=2,pwm_period=25000 no_pwm no_pwm=off no_pwm,oe_pin=13 \
			oe_pin=13,no_pwm enable_pin=17 no_sdo no_sdo=0; do
			check "$overlay,$parameters keeps its meaning" keeps_its_meaning $overlay "$parameters" 1 2 3
		done
		check "$overlay,leds=3,no_oe keeps its meaning" keeps_its_meaning $overlay leds=3,no_oe 2 3
	done
	check "the pins of stp16dp05-gpio keep their meaning" \
		keeps_its_meaning stp16dp05-gpio clk_pin=5,sdi_pin=6,sdo_pin=16 1 2 3
fi

if [ -z "${PI_DTBS:-}" ]; then
	skip "merging the overlays" "set PI_DTBS to a directory of Raspberry Pi device trees"
	exit
fi

mapfile -t bases < <(find "$PI_DTBS" -name '*.dtb' | sort)
check "PI_DTBS has device trees" between ${#bases[@]} 1 1000
for base in "${bases[@]}"; do
	name=${base#"$PI_DTBS"/}
	check "stp16dp05 on $name" takes_spi0 "$base" stp16dp05
	check "stp16dp05-gpio on $name" takes_gpios "$base" stp16dp05-gpio
	check "example-panel on $name" takes_spi0 "$base" stp16dp05 example-panel
	check "two chains on $name" two_chains_share_no_pin "$base"
	check "keep_cs on $name" can_keep_the_chip_selects "$base"
	[[ $name != *2712* ]] || check "the clock's pad on $name" keeps_the_clock_pad "$base"
done
