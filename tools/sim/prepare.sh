#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the simulator needs of this machine. It is a script of its own so that none of
# lib.sh's variables reach the user's program.
#
#   prepare.sh packages [PACKAGE...]   installs its own, and those
#   prepare.sh dts SOURCE OUTPUT       compiles a device tree or an overlay
#   prepare.sh build                   prints the paths of the kernel and of its initramfs

# shellcheck source=tools/rigs/board.sh
. "$(dirname "$0")/../rigs/board.sh"

MODULES=$BUILD/sim-$KERNEL$BUILD_SUFFIX

build_initrd() {
	local root=$MODULES/root

	say "Building the driver"
	link_sources "$MODULES"
	logged "$MODULES/make.log" make -C "$UML" ARCH=um M="$MODULES" -j"$(nproc)" \
		CONFIG_LEDS_STP16DP05_SIM=m CONFIG_LEDS_STP16DP05_SLICE="$SLICE" modules

	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,lib,proc,sys}
	cp "$(host_busybox)" "$root/bin"
	ln -s busybox "$root/bin/sh"
	cp "$TOP/tools/sim/guest/init" "$root"
	cp "$MODULES"/{drivers/leds/stp16dp05/leds-stp16dp05,kunit/sim/stp16-sim}.ko "$root/lib"
	archive "$root" >"$MODULES/initrd.new"
	mv "$MODULES/initrd.new" "$MODULES/initrd"
}

case $1 in
packages)
	need_packages gcc libc6-dev make busybox-static cpio device-tree-compiler python3 \
		python3-libfdt udev "${@:2}"
	;;
dts) compile_dts "$2" "$3" -@ ;;
build)
	UML=$("$TOP/tools/rigs/kernel/build.sh" sim)
	build_if_changed "$MODULES" "$UML" build_initrd
	printf '%s\n' "$UML/linux" "$MODULES/initrd"
	;;
esac
