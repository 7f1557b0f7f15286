#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# copy-into.sh TREE: puts the driver, its binding, ABI page and manual in a kernel's source.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

# add_once FILE SED-SCRIPT
add_once() {
	grep -q stp16dp05 "$tree/$1" || sed -i "$2" "$tree/$1"
	grep -q stp16dp05 "$tree/$1" || die "found no place for the driver in $tree/$1"
}

tree=${1:-}
[ -f "$tree/drivers/leds/Kconfig" ] || die "give the top directory of a kernel's source"
tree=$(realpath "$tree")

cd "$TOP"
find Documentation drivers -type f \( -path 'Documentation/*' -o -name '*.[ch]' -o -name Kconfig \
	-o -name Makefile \) ! -name '*.mod.c' -exec cp --parents -t "$tree" {} +

add_once drivers/leds/Kconfig 's|^endif # NEW_LEDS|source "drivers/leds/stp16dp05/Kconfig"\n\n&|'
# shellcheck disable=SC2016 # for sed and make
add_once drivers/leds/Makefile '$a obj-$(CONFIG_LEDS_STP16DP05)\t\t+= stp16dp05/'
# shellcheck disable=SC2016
add_once Documentation/leds/index.rst '$a\   stp16dp05/index'
