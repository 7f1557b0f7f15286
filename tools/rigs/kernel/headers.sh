#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# headers.sh amd64|arm64|armhf: prints a directory to build modules for Linux
# $KERNEL against. That is Debian's own headers, unpacked into the cache. The
# backports' need a newer compiler, so for 7.x the source is prepared instead.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../../lib.sh"

arch=$1
out=$CACHE/headers-$KERNEL-$arch

unpack_headers() {
	local flavour=${arch/armhf/armmp} package version common kbuild

	package=$(newest_package system "$arch" \
		"^linux-headers-${KERNEL//./\\.}\\.[0-9][-+.0-9deb]*-$flavour\$")
	[ -n "$package" ] || die "no headers of Linux $KERNEL for $arch in apt's sources"
	version=${package#linux-headers-}
	common=linux-headers-${version%-"$flavour"}-common
	kbuild=$(private_apt system "$arch" apt-cache depends "$package" |
		grep -o 'linux-kbuild-[^ >]*' | sed -n 1p)

	unpack_packages "$out" system "$arch" "$package" "$common"
	unpack_packages "$out" system amd64 "$kbuild"
	sed -i "s|/usr/src/|$out/usr/src/|g" "$out/usr/src/$package/Makefile"
	echo "$version" >"$out/version"
	ln -s "usr/src/$package" "$out/build"
}

prepare_source() {
	local source kmake

	need_packages gcc make flex bison bc libelf-dev libssl-dev
	source=$("$TOP/tools/rigs/kernel/source.sh")
	kmake=(make -C "$source" O="$out/objects" -j"$(nproc)")
	say "Preparing Linux $KERNEL for x86-64"
	logged "$out/log" "${kmake[@]}" defconfig
	"$source/scripts/config" --file "$out/objects/.config" -e SPI -e GPIOLIB -e PINCTRL \
		-e PWM -e REGULATOR -e OF -e LEDS_CLASS_MULTICOLOR
	logged "$out/log" "${kmake[@]}" olddefconfig modules_prepare
	ln -s objects "$out/build"
}

mkdir -p "$CACHE"
exec 9>"$out.lock"
flock 9
if [ ! -e "$out/build" ]; then
	rm -rf "$out"
	case $KERNEL in
	7.*) prepare_source ;;
	*) unpack_headers ;;
	esac
fi
echo "$out/build"
