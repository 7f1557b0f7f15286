# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The installed kernels, for "make install", the package and stp16dp05-check. Needs boot.sh.

NAME=leds-stp16dp05

is_foreign_kernel() {
	case $(dpkg --print-architecture 2>/dev/null),$1 in
	armhf,*-v8* | armhf,*-2712* | armhf,*arm64*) return 0 ;;
	esac

	return 1
}

# A removed kernel can leave its directory behind, with neither of these.
installed_kernels() {
	for directory in /lib/modules/*; do
		[ ! -e "$directory/kernel" ] && [ ! -e "$directory/build" ] || echo "${directory##*/}"
	done
}

# why_unsupported KERNEL: nothing, if headers are all that it takes
why_unsupported() {
	if dpkg --compare-versions "$1" lt 6.1; then
		echo "the driver needs Linux 6.1 or later"
	elif is_foreign_kernel "$1"; then
		echo "a 32-bit system cannot build for a 64-bit kernel"
	elif [ -r "/lib/modules/$1/build/.config" ] &&
		[ "$(grep -Ec '^CONFIG_(SPI|GPIOLIB|LEDS_CLASS)=' "/lib/modules/$1/build/.config")" != 3 ]; then
		echo "it lacks SPI, GPIOs or LEDs"
	fi
}

has_installed() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# As rpi-update leaves one, or a build of the user's own. apt has no headers for it.
is_unpackaged() {
	[ "${1%+}" != "$1" ] && ! dpkg-query -S "lib/modules/$1/kernel" >/dev/null 2>&1
}

# metapackage KERNEL: the one that brings the headers of its successors, if it can have any
metapackage() {
	flavour=$(echo "$1" | sed -E 's/^[0-9.]+(-[0-9]+|\+[a-z0-9.+]*)-//')
	case $1 in
	*-rpi-*) echo "linux-headers-rpi-${1##*-rpi-}" ;;
	*+) is_unpackaged "$1" || echo raspberrypi-kernel-headers ;;
	*) ! has_installed "linux-image-$flavour" || echo "linux-headers-$flavour" ;;
	esac
}

# missing_metapackages KERNEL...
missing_metapackages() {
	for kernel; do
		[ -n "$(why_unsupported "$kernel")" ] || metapackage "$kernel"
	done | sort -u | while read -r package; do
		has_installed "$package" || echo "$package"
	done | xargs
}

why_skipped() {
	why_unsupported "$1" | grep . || [ -d "/lib/modules/$1/build" ] || echo "it has no headers"
}

# Whether arm_64bit=0 would boot a kernel that takes the driver. With none, the Pi stays dead.
has_32_bit_kernel() {
	if soc_is bcm2711; then
		flavour=7l
	elif soc_is bcm2837; then
		flavour=7
	else
		return 1
	fi
	[ -s "${BOOT:-}/kernel$flavour.img" ] && [ -z "$(settings kernel)$(settings os_prefix)" ] || return 1

	for other in $(installed_kernels | grep -E -- "-v${flavour}[+]?\$"); do
		[ -n "$(why_unsupported "$other")" ] || return 0
	done
	return 1
}

foreign_kernel_cure() {
	echo "This is a 32-bit system on a 64-bit kernel, for which it has no headers."
	if has_32_bit_kernel; then
		echo "It has a 32-bit kernel too: end config.txt with [all] and arm_64bit=0, and reboot."
	else
		echo "Install the 64-bit system."
	fi
}

# The versions whose source is in /usr/src, oldest first
versions() {
	for source in "$ROOT/usr/src/$NAME"-[0-9]*; do
		[ ! -d "$source" ] || echo "${source##*/"$NAME"-}"
	done | sort -V
}

remove_version() {
	if [ -z "$ROOT" ] && [ -d "/var/lib/dkms/$NAME/$1" ]; then
		dkms remove "$NAME/$1" --all >/dev/null
	fi
	rm -r "$ROOT/usr/src/$NAME-$1"
}

# has_status PATTERN VERSION [KERNEL]
has_status() {
	dkms status "$NAME/$2" ${3:+-k "$3"} | grep -E ": ($1)" >/dev/null
}

# replace_module VERSION KERNEL: the module that it has stays until this one is built.
replace_module() {
	has_status 'built|installed' "$1" "$2" || dkms build "$NAME/$1" -k "$2" || return

	for other in $(versions | grep -vxF "$1"); do
		! has_status 'built|installed' "$other" "$2" || dkms remove "$NAME/$other" -k "$2" || return
	done
	dkms install "$NAME/$1" -k "$2" --force
}

# build_for_kernels VERSION KERNEL...: fails if it could build for none.
build_for_kernels() {
	version=$1 built=''
	shift
	for kernel; do
		reason=$(why_skipped "$kernel")
		[ -n "$reason" ] || log=$(replace_module "$version" "$kernel" 2>&1) ||
			reason="the build failed:
$log"

		if [ -n "$reason" ]; then
			echo "Skipped Linux $kernel: $reason"
		else
			echo "Built for Linux $kernel"
			built=1
		fi
	done
	[ -n "$built" ] || return 1

	for other in $(versions | grep -vxF "$version"); do
		dkms status "$NAME/$other" | awk -F ', ' -v other="$other" '/: installed/ {
			print "Linux " $2 " keeps version " other; kept = 1 } END { exit !kept }' ||
			remove_version "$other"
	done
}

has_module() {
	[ -n "$(find "/lib/modules/$1/" -name "$NAME.ko*" 2>/dev/null)" ]
}

has_package() {
	has_installed "$NAME-dkms"
}

cure_for_unpackaged() {
	echo "apt has no headers for a kernel from rpi-update, or one that you have built."
	if has_installed raspberrypi-kernel; then
		echo "To go back to the packaged one, run 'sudo apt install --reinstall raspberrypi-kernel" \
			"raspberrypi-bootloader', and reboot."
	elif has_installed raspi-firmware; then
		echo "To go back to the packaged one, run 'sudo apt install --reinstall raspi-firmware', and reboot."
	fi
	echo "To keep it, get its headers with rpi-source or from its build, then run '$1'."
}

# cure_for_headers KERNEL. An older kernel's may have left the archive, and the metapackage
# then brings a newer kernel. DKMS builds as soon as headers arrive.
cure_for_headers() {
	packages=$(missing_metapackages "$1")
	if apt-cache show "linux-headers-$1" >/dev/null 2>&1; then
		echo "Run 'sudo apt install linux-headers-$1${packages:+ $packages}'."
	elif [ -n "$packages" ]; then
		echo "Run 'sudo apt update' and 'sudo apt install $packages', and boot the newest kernel."
	else
		echo "apt does not know its headers. Run 'sudo apt update' and 'sudo apt full-upgrade'," \
			"and boot the newest kernel."
	fi
}

# cure_for_kernel KERNEL [TRIED]: for one with no module. TRIED says that an install has just failed it.
cure_for_kernel() {
	command="sudo make install"
	! has_package || command="sudo dkms autoinstall"

	if is_foreign_kernel "$1"; then
		foreign_kernel_cure
	elif [ -n "$(why_unsupported "$1")" ]; then
		echo "Boot another kernel: $(why_unsupported "$1")."
	elif [ ! -d "/lib/modules/$1/build" ] && is_unpackaged "$1"; then
		cure_for_unpackaged "$command"
	elif [ ! -d "/lib/modules/$1/build" ] && { has_package || [ -n "${2:-}" ]; }; then
		cure_for_headers "$1"
	else
		echo "Run '$command'."
	fi
}

# The running kernel matters most, and may be one of the skipped. The next one matters too.
explain_kernels() {
	if is_foreign_kernel "$(uname -r)"; then
		foreign_kernel_cure
	elif [ ! -d "/lib/modules/$(uname -r)/kernel" ] && ! has_module "$(uname -r)"; then
		echo "Linux $(uname -r), which runs now, is not installed: boot one that has the driver."
	elif [ -d "/lib/modules/$(uname -r)/build" ] && ! has_module "$(uname -r)"; then
		echo "Linux $(uname -r), which runs now, has no driver: boot one that it was built for."
	elif ! has_module "$(uname -r)"; then
		echo "Linux $(uname -r), which runs now, has no driver."
		cure_for_kernel "$(uname -r)" tried
	fi

	# shellcheck disable=SC2046 # a list
	packages=$(missing_metapackages $(installed_kernels))
	[ -z "$packages" ] || echo "The next kernel will lack the driver until you run 'sudo apt install $packages'."
}
