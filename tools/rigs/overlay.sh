# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The overlays as the Raspberry Pi's firmware would apply them. Needs lib.sh.

# build_overlay OVERLAY[,PARAMETER...] OUTPUT: by the project's own rule. OVERLAY is
# a name in dts/, or the path of a compiled one. Without a comma it stays as built.
build_overlay() {
	local name=${1%%,*} output=$2 work

	need_packages make device-tree-compiler python3-libfdt
	if [[ $name == *.dtbo ]]; then
		cp "$name" "$output"
	else
		work=$(mktemp -d)
		cp -r "$TOP/dts" "$TOP/Makefile" "$work"
		make -s -B -C "$work" "dts/$name.dtbo"
		mv "$work/dts/$name.dtbo" "$output"
		rm -r "$work"
	fi
	[ "$1" = "$name" ] || /usr/bin/python3 "$TOP/tools/rigs/dtparam.py" "$output" "${1#*,}"
}

# merge_overlays BASE OUTPUT [OVERLAY[,PARAMETER...]...]
merge_overlays() {
	local output=$2 line

	cp --no-preserve=mode "$1" "$output"
	shift 2
	for line; do
		build_overlay "$line" "$output.dtbo"
		fdtoverlay -i "$output" -o "$output" "$output.dtbo"
	done
	rm -f "$output.dtbo"
}
