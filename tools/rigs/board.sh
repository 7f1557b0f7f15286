# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What it takes to boot either board: modules, an initramfs, a device tree, a verdict.

# shellcheck source=tools/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

# With this option off the boards get the plain build, which has folders of its own.
SLICE=${CONFIG_LEDS_STP16DP05_SLICE:-y}
# shellcheck disable=SC2034 # for uml.sh and pi.sh
case $SLICE in
y) BUILD_SUFFIX= ;;
n) BUILD_SUFFIX=-plain ;;
*) die "CONFIG_LEDS_STP16DP05_SLICE is '$SLICE'; use y or n" ;;
esac

# The files that the modules are built from, relative to $TOP
list_sources() (
	cd "$TOP"
	printf '%s\n' Kbuild dkms.conf
	find drivers kunit -type f \( -name '*.[ch]' -o -name Makefile \) ! -name '*.mod.c'
)

# link_sources DIR: a tree of links to build in, which keeps ours clean.
link_sources() {
	mkdir -p "$1"
	find "$1" -type l -delete
	list_sources | while read -r file; do
		mkdir -p "$1/$(dirname "$file")"
		ln -sf "$TOP/$file" "$1/$file"
	done
	[ "$SLICE" = y ] || rm -r "$1/drivers/leds/stp16dp05/slice"
}

# build_if_changed DIR KERNEL COMMAND...: runs it to fill DIR, unless the kernel's build, the
# modules' sources and the tools are as they were. The kernel's make takes seconds to find that.
build_if_changed() (
	dir=$1 kernel=$2
	shift 2
	mkdir -p "$dir"
	exec 8>"$dir.lock"
	flock 8

	inputs=$(cd "$TOP" && {
		stat -c '%n %y' "$kernel/built.config"
		{ list_sources && find tools/{install,rigs,sim,tests/lib} -type f ! -name '*.py*'; } |
			xargs -d '\n' cksum
	} | cksum)
	[ "$(cat "$dir/inputs" 2>/dev/null)" != "$inputs" ] || return 0

	rm -f "$dir/inputs"
	"$@"
	echo "$inputs" >"$dir/inputs"
)

# archive DIR: as an initramfs, to standard output
archive() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

host_busybox() {
	dpkg -L busybox-static | grep -m1 'bin/busybox$'
}

# make_initrd MODULES BUSYBOX COMPILER: MODULES/initrd, with the modules built there
make_initrd() {
	local modules=$1 busybox=$2 compiler=$3 root=$1/root program

	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,host,lib,proc,sys,tmp}
	cp "$busybox" "$root/bin"
	ln -s busybox "$root/bin/sh"
	cp "$TOP/tools/rigs/guest/init" "$root"
	cp "$TOP"/tools/tests/lib/{guest,harness,manual,scenes}.sh "$root/lib"
	echo "$SLICE" >"$root/lib/slice"
	sed -e 's/\.k\?o$/.ko/' -e "s|^[^/]|$modules/&|" "$modules/modules.order" |
		xargs cp -t "$root/lib"
	cp "$TOP/tools/install/stp16dp05-check" "$root/bin"
	mkdir -p "$root/usr/share/leds-stp16dp05"
	cp -r "$TOP"/tools/install/{check,boot.sh,kernels.sh} "$root/usr/share/leds-stp16dp05"
	for program in "$TOP"/tools/rigs/guest/*.c; do
		"$compiler" -static -O2 -Wall -I "$TOP/kunit" \
			-o "$root/bin/$(basename "$program" .c)" "$program"
	done
	archive "$root" >"$modules/initrd.new"
	mv "$modules/initrd.new" "$modules/initrd"
}

# compile_dts SOURCE OUTPUT [DTC OPTIONS]
compile_dts() {
	local source=$1 output=$2

	shift 2
	cpp -nostdinc -undef -x assembler-with-cpp -I "$TOP/kunit" \
		-I "$("$TOP/tools/rigs/kernel/source.sh")/include" "$source" |
		dtc -q "$@" -O dtb -o "$output"
}

# judge_boot DIR: adds to DIR/results whether the kernel stayed well.
judge_boot() {
	local trouble='WARNING:|BUG[: ]|Oops|Kernel panic|INFO: |Call [Tt]race:|kmemleak: .*disabled'

	[ "$(cat "$1/status")" = 0 ] || echo "FAIL the board ran to the end" >>"$1/results"
	# Every overlay that changes a property at run time gets that one.
	if grep -av 'WARNING: memory leak will occur if overlay' "$1/console" | grep -aE "$trouble"; then
		echo "FAIL no kernel warning"
	else
		echo "pass no kernel warning"
	fi >>"$1/results"
}
