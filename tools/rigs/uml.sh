# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulated board in User-Mode Linux: builds for it, and boots it.

# shellcheck source=tools/rigs/board.sh
. "$(dirname "${BASH_SOURCE[0]}")/board.sh"

MODULES=$BUILD/uml-$KERNEL$BUILD_SUFFIX

build_for_uml() {
	link_sources "$MODULES"
	# shellcheck disable=SC2016 # for make
	printf 'include $(src)/Makefile\nGCOV_PROFILE := y\n' \
		>"$MODULES/drivers/leds/stp16dp05/Kbuild"
	logged "$MODULES/make.log" make -C "$UML" ARCH=um M="$MODULES" -j"$(nproc)" \
		CONFIG_LEDS_STP16DP05_SIM=m CONFIG_LEDS_STP16DP05_KUNIT_TEST=m \
		CONFIG_LEDS_STP16DP05_SLICE="$SLICE" modules
	make_initrd "$MODULES" "$(host_busybox)" gcc
}

# prepare_board: the kernel, the modules and the initramfs.
prepare_board() {
	need_packages gcc libc6-dev make busybox-static cpio device-tree-compiler
	UML=$("$TOP/tools/rigs/kernel/build.sh" uml)
	build_if_changed "$MODULES" "$UML" build_for_uml
}

# simulate DIR DTS SCRIPT [KERNEL ARGUMENTS]: runs SCRIPT on the board in simulated time,
# with DIR as /host and the console on our standard output.
simulate() {
	local dir=$1 dts=$2 script=$3

	shift 3
	mkdir -p "$dir"
	compile_dts "$dts" "$dir/board.dtb" || die "$dts does not compile"
	cp "$script" "$dir/script"
	ln -sf "$MODULES/initrd" "$dir/initrd"

	# Relative paths, since the kernel's command line takes no spaces. UML signals
	# its whole process group when it ends, so it gets one of its own.
	(
		cd "$dir"
		trap 'kill $!' INT TERM
		setsid -w timeout --foreground -k 5 "${BOOT_TIMEOUT:-1200}" \
			"$CACHE/uml-$KERNEL/linux" mem=768M initrd=initrd dtb=board.dtb \
			hostfs=/proc/self/cwd uml_dir=. con=null con0=null,fd:1 panic=-1 \
			time-travel=inf-cpu "$@" &
		wait $!
	)
}

# test_on_board DIR DTS SCRIPT [KERNEL ARGUMENTS]: the console goes to DIR/console,
# and DIR/results also says whether the kernel stayed well.
test_on_board() {
	local dir=$1

	mkdir -p "$dir"
	(simulate "$@" ignore_loglevel kunit.enable=1 kunit.autorun=1) 2>&1 |
		tr -d '\r' | tee "$dir/console" || true
	judge_boot "$dir"
}
