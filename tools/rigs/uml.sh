# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds for the simulated board, and boots it.

# shellcheck source=tools/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

FLAVOUR=${FLAVOUR:-debug}
MODULES=$BUILD/uml-$KERNEL-$FLAVOUR

# See kernel/source.sh.
SSE_ONLY=GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX,-AVX2,-AVX512F,-AVX512VL,-AVX_Fast_Unaligned_Load

# link_sources DIR: a tree of links to build in, which keeps ours clean.
link_sources() {
	mkdir -p "$1"
	find "$1" -type l -delete
	(cd "$TOP" && find Kbuild drivers kunit tools/bench -type f \
		\( -name '*.[ch]' -o -name Makefile -o -name Kbuild \) ! -name '*.mod.c') |
		while read -r file; do
			mkdir -p "$1/$(dirname "$file")"
			ln -s "$TOP/$file" "$1/$file"
		done
}

# prepare_board [MAKE ARGUMENTS]: the kernel, the modules and the initramfs.
prepare_board() {
	local root=$MODULES/root

	need_packages gcc libc6-dev make busybox-static cpio device-tree-compiler
	UML=$("$TOP/tools/rigs/kernel/build.sh" "$FLAVOUR")
	mkdir -p "$MODULES"
	exec 8>"$MODULES.lock"
	flock 8

	link_sources "$MODULES"
	# shellcheck disable=SC2016 # for make
	printf 'include $(src)/Makefile\nGCOV_PROFILE := y\n' \
		>"$MODULES/drivers/leds/stp16dp05/Kbuild"
	logged "$MODULES/make.log" make -C "$UML" ARCH=um M="$MODULES" -j"$(nproc)" \
		CONFIG_LEDS_STP16DP05_SIM=m "$@" modules

	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,host,lib,proc,sys,tmp}
	cp "$(dpkg -L busybox-static | grep -m1 'bin/busybox$')" "$root/bin"
	ln -s busybox "$root/bin/sh"
	cp "$TOP/tools/rigs/guest/init" "$root"
	cp "$TOP/tools/rigs/guest/leds" "$root/bin"
	cp "$TOP/tools/tests/guest.sh" "$TOP/tools/tests/harness.sh" "$root/lib"
	sed -e 's/\.k\?o$/.ko/' -e "s|^[^/]|$MODULES/&|" "$MODULES/modules.order" |
		xargs cp -t "$root/lib"
	gcc -static -O2 -Wall -o "$root/bin/await" "$TOP/tools/rigs/guest/await.c"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$MODULES/initrd.new"
	mv "$MODULES/initrd.new" "$MODULES/initrd"
	exec 8>&-
}

# compile_dts SOURCE OUTPUT [DTC OPTIONS]
compile_dts() {
	local source=$1 output=$2

	shift 2
	cpp -nostdinc -undef -P -x assembler-with-cpp -I "$TOP/kunit" -I "${output%/*}" \
		-I "$("$TOP/tools/rigs/kernel/source.sh")/include" "$source" |
		dtc -q "$@" -O dtb -o "$output"
}

# boot DIR DTS SCRIPT [KERNEL ARGUMENTS]: runs SCRIPT on the board, with DIR as
# /host and the console on our standard input and output.
boot() {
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
			"$CACHE/uml-$KERNEL-$FLAVOUR/linux" mem=768M initrd=initrd dtb=board.dtb \
			hostfs=/proc/self/cwd uml_dir=. con=null con0=fd:0,fd:1 panic=-1 \
			"$SSE_ONLY" "$@" <&0 &
		wait $!
	)
}

# simulate DIR DTS SCRIPT [KERNEL ARGUMENTS]: as boot, in simulated time.
simulate() {
	boot "$@" time-travel=inf-cpu con0=null,fd:1
}

# test_on_board DIR DTS SCRIPT [KERNEL ARGUMENTS]: the console goes to DIR/console,
# and DIR/results also says whether the kernel stayed well.
test_on_board() {
	local dir=$1
	local trouble='WARNING:|BUG:|Oops|Kernel panic|INFO: |Call Trace:|kmemleak: .*disabled'

	mkdir -p "$dir"
	(simulate "$@" ignore_loglevel kunit.enable=1 kunit.autorun=1) 2>&1 |
		tr -d '\r' | tee "$dir/console" || true
	[ "$(cat "$dir/status")" = 0 ] || echo "FAIL the board ran to the end" >>"$dir/results"
	if grep -Eq "$trouble" "$dir/console"; then
		echo "FAIL no kernel warning"
	else
		echo "pass no kernel warning"
	fi >>"$dir/results"
}
