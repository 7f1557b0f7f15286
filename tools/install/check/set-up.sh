# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check: a Raspberry Pi's config.txt and device tree, which the *.awk compare

# inspect [AWK OPTIONS]
inspect() {
	for file in tree config params lines list uses pins shared cure main; do
		set -- "$@" -f "$LIB/$file.awk"
	done
	(
		cd "$TREE" 2>/dev/null || exit
		# shellcheck disable=SC2046 # the names in a device tree have no spaces
		set -- $(find . -type f -perm -4 | sort)
		[ $# = 0 ] || { wc -c "$@" && od -An -v -tu1 "$@"; }
	) | awk -v boot="${CONFIG%/*}" -v overlays="$(overlay_path)" -v report="${report:-}" \
		-v is_blacklisted="$(grep -ls '^blacklist snd.bcm2835' /etc/modprobe.d/*.conf | xargs)" \
		-v has_package="$(has_package && echo 1)" "$@"
}

# Sets CONFIG, if it can be read.
check_set_up() {
	CONFIG='' CR=$(printf '\r')
	if [ -z "$BOOT" ] || [ ! -e "$BOOT/config.txt" ]; then
		note "no config.txt, so the device tree is taken as it is"
	elif [ ! -r "$BOOT/config.txt" ]; then
		problem "cannot read $BOOT/config.txt" "Run this with sudo."
	elif [ "$(tr -cd '\0' <"$BOOT/config.txt" | wc -c)" -gt 0 ]; then
		problem "$BOOT/config.txt is UTF-16, or damaged" "Save it as UTF-8 or ANSI, and reboot."
	elif [ -z "$(chains)" ] && file=$(grep -Els "$CR.*stp16|stp16.*$CR." "$BOOT"/*.txt | head -n 1) && [ "$file" ]; then
		problem "the lines of $file end in CR alone, so the firmware takes them as one" \
			"Run \"sudo sed -i 's/\\r\$//; s/\\r/\\n/g' $file\", and reboot."
	else
		CONFIG=$BOOT/config.txt
	fi

	[ -z "$CONFIG" ] && ! soc_is bcm2 || inspect -v problems="$problems" || problems=$((problems + 1))
}
