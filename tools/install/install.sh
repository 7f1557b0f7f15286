#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall: the driver through DKMS, the overlays and the tools.
# With DESTDIR it only copies or removes files. KVER names one kernel to build for.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=tools/install/boot.sh
. "$TOP/tools/install/boot.sh"
# shellcheck source=tools/install/kernels.sh
. "$TOP/tools/install/kernels.sh"

DESTDIR=${DESTDIR:-}
SHARE=/usr/share/$NAME
TOOLS=(/usr/bin/stp16dp05{,-check} /usr/share/man/man1/stp16dp05{,-check}.1
	/lib/udev/rules.d/60-stp16dp05.rules)

# try_package NAME: what is still missing afterwards gets a message of its own.
try_package() {
	has_installed "$1" || say "Installing $1"
	(need_packages "$1") 2>/dev/null || true
}

# Sets KERNELS, of which at least one can be built for.
find_kernels() {
	local kernel package before

	before=$(installed_kernels)
	# shellcheck disable=SC2086 # a list
	for package in $(missing_metapackages ${KVER:-$before}); do
		try_package "$package"
	done
	# A metapackage may have brought a newer kernel, which the next boot will take.
	mapfile -t KERNELS < <({ echo "${KVER:-$before}" && installed_kernels | grep -vxF "$before"; } | grep .)

	for kernel in "${KERNELS[@]}"; do
		[ "$(why_skipped "$kernel")" != "it has no headers" ] || [[ $kernel == *+ ]] ||
			try_package "linux-headers-$kernel"
	done
	for kernel in "${KERNELS[@]}"; do
		[ -n "$(why_skipped "$kernel")" ] || return 0
	done

	for kernel in "${KERNELS[@]}"; do
		say "Skipped Linux $kernel: $(why_skipped "$kernel")"
	done
	kernel=${KVER:-$(uname -r)}
	die "no headers for Linux $kernel, so the driver is not installed.
$(cure_for_kernel "$kernel" tried)
Then try again."
}

remove_driver() {
	local version

	for version in $(versions); do
		remove_version "$version"
	done
}

# copy_source VERSION FOLDER
copy_source() {
	(cd "$TOP" && find Kbuild dkms.conf drivers -type f \
		\( -name '*.[ch]' -o -name Makefile -o -name Kbuild -o -name dkms.conf \) \
		! -name '*.mod.c' -exec install -D -m 644 {} "$2/{}" \;)
	sed -i "s/^PACKAGE_VERSION=.*/PACKAGE_VERSION=\"$1\"/" "$2/dkms.conf"
	# DKMS builds for later kernels without our variables, so the choice goes in the source.
	[ "${CONFIG_LEDS_STP16DP05_SLICE-y}" = y ] || sed -i 's/_SLICE ?= y/_SLICE ?= n/' "$2/Kbuild"
}

# DKMS builds a version only once. Other source for the same release gets +1,
# +2 and so on, so that it can be built beside the module that works.
choose_version() {
	local last count=0

	last=$(versions | awk -F + -v release="$VERSION" '$1 "" == release' | tail -n 1)
	copy_source "$last" "$WORK/source"
	if [ -z "$last" ] || diff -r "$WORK/source" "/usr/src/$NAME-$last" >/dev/null; then
		echo "${last:-$VERSION}"
	else
		[ "$last" = "$VERSION" ] || count=${last##*+}
		echo "$VERSION+$((count + 1))"
	fi
}

install_driver() {
	local version

	version=$(choose_version)
	copy_source "$version" "/usr/src/$NAME-$version"
	! build_for_kernels "$version" "${KERNELS[@]}" || return 0

	cp "/var/lib/dkms/$NAME/$version/build/make.log" "$LOG" 2>/dev/null || true
	has_status installed "$version" || remove_version "$version"
	die "the driver did not build, so nothing has changed. The compiler's output is in $LOG"
}

install_tools() {
	local file mode

	for file in "${TOOLS[@]}"; do
		mode=644
		[[ $file != /usr/bin/* ]] || mode=755
		install -D -m $mode "$TOP/tools/install/${file##*/}" "$DESTDIR$file"
	done
	rm -rf "$DESTDIR$SHARE"
	install -D -m 644 -t "$DESTDIR$SHARE" "$TOP"/{tools/install/{boot,kernels}.sh,dts/README}
	install -D -m 644 -t "$DESTDIR$SHARE/check" "$TOP"/tools/install/check/{*.sh,cures}
	(cd "$TOP/tools/install" && find python -name '*.py') | while read -r file; do
		install -D -m 644 "$TOP/tools/install/$file" "$DESTDIR$SHARE/$file"
	done
}

# Built elsewhere, so that sudo leaves no file of root's in the user's tree.
install_overlays() {
	cp -r "$TOP/dts" "$TOP/Makefile" "$WORK"
	logged "$LOG" make -B -C "$WORK" dtbs
	copy_overlays "$WORK/dts"
}

install_all() {
	need_boot_partition $OVERLAYS_BYTES
	if [ -z "$DESTDIR" ]; then
		find_kernels
		need_packages dkms device-tree-compiler python3
		install_driver
	else
		remove_driver
		copy_source "$VERSION" "$DESTDIR/usr/src/$NAME-$VERSION"
	fi
	install_tools

	if [ -n "$DESTDIR" ] && [ -z "$(overlay_paths)" ]; then
		BOOT=${BOOT:-/boot/firmware}
		mkdir -p "$DESTDIR$BOOT/overlays"
	fi
	if [ -z "$(overlay_paths)" ]; then
		echo "The driver is installed. /boot has no folder of Raspberry Pi overlays, so describe the"
		echo "chain in your device tree: see Documentation/devicetree/bindings/leds/st,stp16dp05.yaml"
	else
		install_overlays
		print_next_steps
	fi
	[ -n "$DESTDIR" ] || explain_kernels
}

uninstall_all() {
	need_boot_partition 0
	remove_driver
	remove_overlays
	rm -f "${TOOLS[@]/#/$DESTDIR}"
	rm -rf "$DESTDIR$SHARE"
	echo "Removed. Take any dtoverlay=stp16dp05 line out of config.txt."
}

if [ -z "$DESTDIR" ]; then
	[ "$(id -u)" = 0 ] || die "this needs root: run 'sudo make $1'"
	! has_package || die "the package $NAME-dkms owns the driver; remove it with apt"
fi

find_boot "$DESTDIR"
WORK=$(mktemp -d)
LOG=$WORK/log
"$1_all"
rm -r "$WORK"
