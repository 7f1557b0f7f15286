# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The Raspberry Pi at hand and its boot partition, for "make install", the package
# and the commands

OVERLAYS="stp16dp05 stp16dp05-gpio"
# shellcheck disable=SC2034 # with room for a few folders, and large clusters
OVERLAYS_BYTES=131072
KEPT=/etc/flash-kernel/dtbs/overlays/

# find_boot ROOT: sets BOOT to that system's boot partition, if it is a Pi's, and TREE.
find_boot() {
	ROOT=$1
	TREE=$ROOT/sys/firmware/devicetree/base
	# A guide for another release may have left a config.txt in the other place.
	for BOOT in $(awk '$2 ~ "^/boot(/firmware)?$" && $3 == "vfat" { print $2 }' \
		"$ROOT/proc/mounts" 2>/dev/null) /boot/firmware /boot ''; do
		if [ -e "$ROOT$BOOT/config.txt" ] || [ -d "$ROOT$BOOT/overlays" ]; then
			return
		fi
	done
}

# text FILE: a string of the device tree, or the first of a list
text() {
	[ ! -r "$1" ] || tr '\0' '\n' <"$1" | sed -n 1p
}

# soc_is NAME: bcm2837 is the Pi 3's, bcm2711 the Pi 4's and bcm2712 the Pi 5's.
soc_is() {
	grep -qs "brcm,$1" "$TREE/compatible"
}

# settings NAME: its values in config.txt and the files beside it, under any filter
settings() {
	cat "$ROOT$BOOT"/*.txt 2>/dev/null | tr -d '\r\0' | sed -n "s/^[[:space:]]*$1=\([^ ]*\).*/\1/p"
}

# prefixes NAME DEFAULT: the one that the firmware has used, then those that it may use next
prefixes() {
	[ ! -e "$TREE/chosen/$1" ] || printf '%s\n' "$(text "$TREE/chosen/$1")"
	settings "$1"
	echo "$2"
}

# Each path that the firmware may put before an overlay's name, in that order
overlay_paths() {
	[ -n "$BOOT" ] || return 0

	prefixes os_prefix '' | while read -r os; do
		prefixes overlay_prefix overlays/ | while read -r overlays; do
			path=$BOOT/$os$overlays
			[ ! -d "$ROOT${path%/*}" ] || echo "$path"
		done
	done | awk '!seen[$0]++'
}

# The one in use. The firmware ignores an os_prefix that has no README among its overlays.
overlay_path() {
	last=$(prefixes overlay_prefix overlays/ | sed -n 1p)
	path=$BOOT/$last
	for path in $(overlay_paths | grep -- "$last\$"); do
		[ ! -e "${path}README" ] || break
	done
	echo "$path"
}

# why_unwritable BYTES: the cause and the cure, unless each folder of overlays takes that many
why_unwritable() {
	if grep -qs '^[^ ]* / overlay ' "$ROOT/proc/mounts" &&
		grep -Eqs 'overlayroot=tmpfs|boot=overlay' "$ROOT/proc/cmdline"; then
		echo "This system forgets all changes. Switch off raspi-config's overlay file system, and reboot."
		return
	fi

	for path in $(overlay_paths); do
		if [ ! -w "$ROOT${path%/*}" ]; then
			echo "$ROOT$BOOT is read-only. Run 'sudo mount -o remount,rw $ROOT$BOOT'."
		elif [ "$(df -B 1 --output=avail "$ROOT${path%/*}" | sed 1d)" -lt "$1" ]; then
			echo "$ROOT$BOOT is full. Free $(($1 / 1024)) KiB there."
		fi
	done | uniq
}

# need_boot_partition BYTES
need_boot_partition() {
	[ -n "$(why_unwritable "$1")" ] || return 0
	echo "error: $(why_unwritable "$1") Then try again; nothing has changed." >&2
	exit 1
}

# Each path that needs a copy of an overlay. Ubuntu's flash-kernel makes the overlays' folder
# anew for each kernel, and adds what it finds in $KEPT.
overlay_homes() {
	overlay_paths | grep . || return 0
	if [ -d "$ROOT/etc/flash-kernel" ] || [ -d "$ROOT$BOOT/current" ]; then
		echo "$KEPT"
	fi
}

# copy_overlays FOLDER
copy_overlays() {
	for path in $(overlay_homes); do
		mkdir -p "$ROOT${path%/*}"
		for overlay in $OVERLAYS; do
			cp "$1/$overlay.dtbo" "$ROOT$path$overlay.dtbo"
		done
	done
}

remove_overlays() {
	for path in $(overlay_paths) $BOOT/old/overlays/ $KEPT; do
		for overlay in $OVERLAYS; do
			rm -f "$ROOT$path$overlay.dtbo"
		done
	done
	rmdir "$ROOT$KEPT" 2>/dev/null || true
}

# Analogue audio uses the PWM, but a Pi 5 has none. dtapply drops an overlay that is
# given a parameter which this Pi lacks, so an empty dtoverlay= first ends ours.
# The lines are not indented, so that they can be pasted.
print_next_steps() {
	cat <<-TEXT
		Unless it loads the overlay already, end $BOOT/config.txt with these lines and
		your number of chips (/usr/share/leds-stp16dp05/README has the other parameters):

		[all]
		dtoverlay=stp16dp05,chips=1
	TEXT
	if soc_is bcm2712; then
		printf '\n%s\n' "With oe_pin=18, this Pi also needs pwm_channel=2, and with 19, pwm_channel=3."
	else
		printf '%s\n' dtoverlay= dtparam=audio=off "" "The last two silence analogue audio, which uses the PWM."
		settings dtoverlay | grep -q '^vc4-kms-v3d' ||
			echo "Without vc4-kms-v3d they silence HDMI too; stp16dp05-check will say how to keep that."
	fi
	! settings dtparam | grep -Eq '(^|,)spi(=on)?(,|$)' ||
		echo "The overlay takes away /dev/spidev0.*. stp16dp05-gpio, on other pins, leaves that."
	echo "Then reboot, and run stp16dp05-check."
}
