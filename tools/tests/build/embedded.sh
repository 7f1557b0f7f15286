# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The command lines of Yocto and Buildroot, for the Pi board's kernel. Like theirs, it is
# cross-compiled, and was built outside its source.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

PAGE=$TOP/Documentation/leds/stp16dp05/other-boards.rst
TOOLS=aarch64-linux-gnu-

# installed_module ROOT: the one file there that is a module, which must be ours
installed_module() {
	local module

	module=$(find "$1" -name '*.ko')
	matches "$module" "$1/lib/modules/$RELEASE/*/leds-stp16dp05.ko"
	equal "$(wc -l <<<"$module")" 1
	equal "$(modinfo -F version "$module")" "$VERSION"
	echo "$module"
}

# The module class cleans first, and has ARCH and CROSS_COMPILE in the environment.
yocto_builds_and_installs() {
	local make=(env "${FOR_ARM64[@]}" make -C yocto -j"$(nproc)" KERNEL_SRC="$SOURCE")
	local tools=(CC="${TOOLS}gcc -fuse-ld=bfd" LD="${TOOLS}ld.bfd" OBJCOPY="${TOOLS}objcopy"
		STRIP="${TOOLS}strip" O="$PI_KERNEL" KBUILD_EXTRA_SYMBOLS=)

	copy_tree yocto
	"${make[@]}" clean
	"${make[@]}" KERNEL_PATH="$SOURCE" KERNEL_VERSION="$RELEASE" AR="${TOOLS}ar" "${tools[@]}"
	"${make[@]}" DEPMOD=echo MODLIB="$PWD/image/lib/modules/$RELEASE" "${tools[@]}" modules_install

	cp "$(installed_module image)" board/host/yocto.ko
	[ -e yocto/Module.symvers ] || fail "the class installs Module.symvers too"
}

buildroot_builds_and_installs() {
	local make=(make -C "$PI_KERNEL" -j"$(nproc)" "${FOR_ARM64[@]}" INSTALL_MOD_PATH="$PWD/target"
		INSTALL_MOD_STRIP=1 PWD="$PWD/buildroot/." M="$PWD/buildroot/.")

	copy_tree buildroot
	"${make[@]}" modules
	"${make[@]}" modules_install

	cp "$(installed_module target)" board/host/buildroot.ko
	grep 'spi:stp16dp05 leds_stp16dp05' "target/lib/modules/$RELEASE/modules.alias"
}

installs_by_hand() {
	make -C buildroot "${FOR_ARM64[@]}" KDIR="$PI_KERNEL" INSTALL_MOD_PATH="$PWD/root" modules_install
	installed_module root
}

kdir_wins() {
	refused "no kernel headers in /kdir" make -C "$TOP" KDIR=/kdir KERNEL_SRC=/source
	refused "no kernel headers in /source" make -C "$TOP" KERNEL_SRC=/source modules_install
}

the_recipe_has_the_licence() {
	matches "$(cat "$PAGE")" "*file://LICENSE;md5=$(md5sum <"$TOP/LICENSE" | cut -d ' ' -f 1)*"
}

# is_as_stated BYTES ROW: within a fifth of the KiB in that row of the page's table
is_as_stated() {
	local stated

	stated=$(sed -n "s/^$2.*  \([0-9]\+\) KiB\$/\1/p" "$PAGE")
	between $(($1 / 1024)) $((stated * 4 / 5)) $((stated * 6 / 5))
}

the_sizes_are_as_stated() {
	local one_chip most_chips

	one_chip=$(cat board/bytes-1)
	most_chips=$(cat long/bytes-64)
	echo "file $(stat -c %s board/host/buildroot.ko), loaded $(cat board/loaded)," \
		"1 chip $one_chip, 64 chips $most_chips"
	is_as_stated "$(stat -c %s board/host/buildroot.ko)" "The module's file"
	is_as_stated "$(cat board/loaded)" "The module, loaded"
	is_as_stated "$one_chip" "A chain of one chip"
	is_as_stated $(((most_chips - one_chip) / 63)) "Each further chip"
}

need_packages kmod
prepare_pi
SOURCE=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/source.sh")
RELEASE=$(cat "$PI_KERNEL/include/config/kernel.release")
mkdir -p board/host long

check "Yocto builds and installs it" yocto_builds_and_installs
check "Buildroot builds and installs it" buildroot_builds_and_installs
check "make modules_install" installs_by_hand
check "KDIR wins over KERNEL_SRC" kdir_wins
check "the recipe has the licence's checksum" the_recipe_has_the_licence

cp -r board/host long
wire_as_shipped board stp16dp05 1 scan_interval=0
test_on_pi board "$TEST_DIR/build/embedded.guest.sh" chips=1 slub_debug=F
wire_as_shipped long stp16dp05 64 scan_interval=0
test_on_pi long "$TEST_DIR/build/embedded.guest.sh" chips=64 slub_debug=F
check "the sizes are as stated" the_sizes_are_as_stated
