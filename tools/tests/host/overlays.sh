# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The overlays, merged into every base tree in $PI_DTBS.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

compiles() {
	equal "$(build_overlay "$1" "$1.dtbo" 2>&1)" ""
}

pins_of() {
	awk -v owner="$1" '$2 ~ owner { printf "%s%s", comma, $1; comma = "," }' owners
}

# merges BASE OVERLAY...
merges() {
	local base=$1

	shift
	merge_overlays "$base" merged.dtb "$@"
	/usr/bin/python3 "$HERE/pin_owners.py" merged.dtb >owners
	equal "$(cut -d ' ' -f 1 owners | uniq -d)" ""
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
	equal "$(pins_of "$bus\$")" 7,8,9,10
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

need_packages device-tree-compiler python3-libfdt
for overlay in stp16dp05 stp16dp05-gpio example-panel; do
	check "$overlay compiles" compiles $overlay
done
for overlay in stp16dp05 stp16dp05-gpio; do
	check "$overlay: the help lists the parameters" help_lists_the_parameters $overlay
done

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
done
