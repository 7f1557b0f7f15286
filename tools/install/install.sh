#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall: the driver through DKMS, and the overlays.
# With DESTDIR it only copies or removes files. KVER names another kernel.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

NAME=leds-stp16dp05
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
OVERLAYS=(stp16dp05 stp16dp05-gpio)
DESTDIR=${DESTDIR:-}
KVER=${KVER:-$(uname -r)}

boot_dir() {
	local dir

	for dir in /boot/firmware /boot; do
		[ ! -d "$DESTDIR$dir/overlays" ] || { echo $dir && return; }
	done
	[ -z "$DESTDIR" ] || echo /boot/firmware
}

need_headers() {
	local package packages=("linux-headers-$KVER")

	# Raspberry Pi OS: the first follows kernel updates, the second is from before 2023.
	case $KVER in
	*+rpt-rpi-*) packages=("linux-headers-${KVER#*+rpt-}" "${packages[@]}") ;;
	*+) packages=(raspberrypi-kernel-headers) ;;
	esac

	for package in "${packages[@]}"; do
		[ -d "/lib/modules/$KVER/build" ] || (need_packages "$package") || true
	done
	[ -d "/lib/modules/$KVER/build" ] ||
		die "no headers for Linux $KVER. Run 'sudo apt full-upgrade', reboot and try again."
}

remove_driver() {
	local source

	for source in "$DESTDIR/usr/src/$NAME"-[0-9]*; do
		[ -d "$source" ] || continue
		if [ -z "$DESTDIR" ] && [ -d "/var/lib/dkms/$NAME/${source##*-}" ]; then
			logged "$LOG" dkms remove "$NAME/${source##*-}" --all
		fi
		rm -r "$source"
	done
}

install_driver() {
	local source=$DESTDIR/usr/src/$NAME-$VERSION

	mkdir -p "$source"
	(cd "$TOP" && find Kbuild dkms.conf drivers -type f \
		\( -name '*.[ch]' -o -name Makefile -o -name Kbuild -o -name dkms.conf \) \
		! -name '*.mod.c' -exec install -D -m 644 {} "$source/{}" \;)
	[ -z "$DESTDIR" ] || return 0

	say "Building the driver for Linux $KVER"
	logged "$LOG" dkms install "$NAME/$VERSION" -k "$KVER"
}

# Built elsewhere, so that sudo leaves no file of root's in the user's tree.
install_overlays() {
	local overlay

	cp -r "$TOP/dts" "$TOP/Makefile" "$WORK"
	logged "$LOG" make -B -C "$WORK" dtbs
	mkdir -p "$1"
	for overlay in "${OVERLAYS[@]}"; do
		cp "$WORK/dts/$overlay.dtbo" "$1"
	done
}

install_all() {
	if [ -z "$DESTDIR" ]; then
		need_headers
		need_packages dkms device-tree-compiler
	fi
	remove_driver
	install_driver

	if [ -z "$BOOT" ]; then
		echo "The driver is installed. This is no Raspberry Pi, so describe the chain in"
		echo "your device tree: see Documentation/devicetree/bindings/leds/st,stp16dp05.yaml"
		return
	fi

	install_overlays "$DESTDIR$BOOT/overlays"
	cat <<-TEXT
		Installed. Add these lines to the end of $BOOT/config.txt, with your
		number of chips (dts/README has the other parameters):

		    [all]
		    dtparam=audio=off
		    dtoverlay=stp16dp05,chips=1

		Then reboot, and light the first LED:

		    echo 255 | sudo tee /sys/class/leds/stp16dp05::indicator-0/brightness
		    cat /sys/class/leds/stp16dp05::indicator-0/device/diagnostics
	TEXT
}

uninstall_all() {
	local overlay

	remove_driver
	for overlay in "${OVERLAYS[@]}"; do
		[ -z "$BOOT" ] || rm -f "$DESTDIR$BOOT/overlays/$overlay.dtbo"
	done
	echo "Removed. Take any dtoverlay=stp16dp05 line out of config.txt."
}

if [ -z "$DESTDIR" ]; then
	[ "$(id -u)" = 0 ] || die "this needs root: run 'sudo make $1'"
	! is_installed $NAME-dkms || die "the package $NAME-dkms owns the driver; remove it with apt"
fi

BOOT=$(boot_dir)
WORK=$(mktemp -d)
LOG=$WORK/log
"$1_all"
rm -r "$WORK"
