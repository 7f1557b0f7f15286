# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What stp16dp05-check says of config.txt and the device tree, on each model.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"
# shellcheck source=tools/tests/check/config-txt/rig.sh
. "$TEST_DIR/check/config-txt/rig.sh"
# shellcheck source=tools/tests/check/config-txt/lines.sh
. "$TEST_DIR/check/config-txt/lines.sh"
# shellcheck source=tools/tests/check/config-txt/pins.sh
. "$TEST_DIR/check/config-txt/pins.sh"

# try BASE CASE...
try() {
	local base=$1 case

	shift
	for case; do
		check "$case (${base#"${PI_DTBS:-}"/})" on_pi "$base" "$case"
	done
}

if [ $# = 0 ]; then
	need_packages make kmod device-tree-compiler python3-libfdt
	unpack_packages "$PWD/gawk" system amd64 gawk libsigsegv2 libmpfr6 libreadline8
	cat >gawk/awk <<-SCRIPT
		#!/bin/sh
		LD_LIBRARY_PATH="$PWD/gawk/usr/lib/x86_64-linux-gnu:$PWD/gawk/lib/x86_64-linux-gnu" \\
			exec "$PWD/gawk/usr/bin/gawk" "\$@"
	SCRIPT
	chmod +x gawk/awk
	! unshare -rm true || exec unshare -rm bash "$0" in-namespace
	skip "stp16dp05-check" "it needs user and mount namespaces"
	exit
fi

prepare_rig
make_other_overlays
split_manual pi
bases=(pi-3.dtb pi-5.dtb)
if [ -n "${PI_DTBS:-}" ]; then
	mapfile -t -O 2 bases < <(find "$PI_DTBS" -name '*.dtb' | sort -V)
else
	skip "the Pi's own trees" "set PI_DTBS to a directory of Raspberry Pi device trees"
fi

try pi-3.dtb "${LINE_CASES[@]}" judges_random_files cures_random_files keeps_the_sound_that_is_wanted
# Debian's own awk is mawk, but many packages bring gawk, which then takes its place.
PATH=$PWD/gawk:$PATH try pi-5.dtb cures_random_files names_a_bad_value names_the_wrong_file
# The last tree of each model: that of the newest kernel, or else our own
for model in pi-3 pi-4 pi-5 pi-zero-2; do
	base=$(printf '%s\n' "${bases[@]}" | grep -E "$model(-.)?\.dtb" | tail -n 1) || continue
	try "$base" takes_the_lines_that_we_print
	[ $model = pi-zero-2 ] || try "$base" "${PIN_CASES[@]}"
done
for base in "${bases[@]:2}"; do
	check "two chains on ${base#"$PI_DTBS"/}" on_pi "$base" passes "$OURS" "$OURS-gpio,oe_pin=13,le_pin=17"
done
