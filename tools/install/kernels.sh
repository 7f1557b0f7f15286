# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The installed kernels, for "make install", the package and stp16dp05-check

FOREIGN_KERNEL_CURE="This is a 32-bit system on a 64-bit kernel, for which it has no headers.
Add arm_64bit=0 to config.txt and reboot, or install the 64-bit system, as a Pi 5 must."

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

why_skipped() {
	why_unsupported "$1" | grep . || [ -d "/lib/modules/$1/build" ] || echo "it has no headers"
}

# build_for_kernels MODULE/VERSION KERNEL...: fails if it could build for none.
build_for_kernels() {
	module=$1 built=''
	shift
	for kernel; do
		reason=$(why_skipped "$kernel")
		[ -n "$reason" ] || log=$(dkms install "$module" -k "$kernel" 2>&1) ||
			reason="the build failed:
$log"

		if [ -n "$reason" ]; then
			echo "Skipped Linux $kernel: $reason"
		else
			echo "Built for Linux $kernel"
			built=1
		fi
	done

	[ -n "$built" ]
}

# The running kernel matters most, and may be one of the skipped.
explain_running_kernel() {
	if is_foreign_kernel "$(uname -r)"; then
		echo "$FOREIGN_KERNEL_CURE"
	elif [ -n "$(why_skipped "$(uname -r)")" ]; then
		echo "Linux $(uname -r), which runs now, has no driver: boot one that it was built for."
	fi
}

# print_next_steps BOOT-DIRECTORY
print_next_steps() {
	cat <<-TEXT
		Add these lines to the end of $1/config.txt, in this order, with your
		number of chips (/usr/share/leds-stp16dp05/README has the other parameters):

		    [all]
		    dtoverlay=stp16dp05,chips=1
		    dtparam=audio=off

		If you have dtparam=audio=off right above the dtoverlay line, move it below.
		Then reboot, and run stp16dp05-check.
	TEXT
}
