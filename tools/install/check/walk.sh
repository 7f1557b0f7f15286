# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check --walk: each LED in turn. The files $SAVED/undo-* list the writes
# that put all back.

# undo FILE VALUE: on a line each, since a label may have any other character
undo() { printf '%s\n' "$1" "$2" >>"$UNDO"; }

# take_led LED: switches it off, unless another driver has claimed it or we may not.
take_led() {
	# The one in brackets. A label, and so its fault trigger, may have spaces and brackets too.
	trigger=$(awk 'match(" " $0 " ", / \[([^] ]*|.*-fault)\] /) {
		print substr($0, RSTART + 1, RLENGTH - 4) }' "$1/trigger" 2>/dev/null)
	read -r brightness <"$1/brightness"

	undo "$1/brightness" 0
	[ ! -e "$1/multi_intensity" ] || undo "$1/multi_intensity" "$(cat "$1/multi_intensity")"
	[ "${trigger:=none}" = none ] || save_trigger "$1"
	# Any other trigger sets the brightness by itself.
	case $trigger in none | default-on) undo "$1/brightness" "$brightness" ;; esac
	echo 0 2>/dev/null >"$1/brightness"
}

# A trigger's settings are the files that come and go with it.
save_trigger() {
	undo "$1/trigger" "$trigger"
	for file in "$1"/*; do
		case $(stat -c %A "$file"),${file##*/} in
		*,brightness | *,trigger | *,uevent | *,multi_intensity) ;;
		-rw*) value=$(cat "$file") && [ -n "$value" ] && undo "$file" "$value" ;;
		esac
	done
}

restore_all() {
	trap '' INT TERM HUP PIPE
	cat "$SAVED"/undo* | while IFS='' read -r file && IFS='' read -r value; do
		# udev may need a moment to open a trigger's new files to us.
		[ -w "$file" ] || sleep 1
		printf '%s\n' "$value" 2>/dev/null >"$file" || echo "could not restore $file" >&2
	done
	rm -r "$SAVED"
}

show_led() {
	read -r full <"$1/max_brightness"
	[ ! -e "$1/multi_intensity" ] || sed "s/[^ ]\{1,\}/$full/g" "$1/multi_index" >"$1/multi_intensity"
	echo "$full" >"$1/brightness"
	sleep 1
	echo 0 >"$1/brightness"
}

walk_chain() {
	: >"$SAVED/taken"
	leds_of "$1" | awk '!seen[substr($0, length($1) + 2)]++' |
		while IFS=$TAB read -r output led; do
			UNDO=$SAVED/undo-${1##*/}-$output
			if take_led "$led"; then
				printf '%s\t%s\n' "$output" "$led" >>"$SAVED/taken"
			else
				note "${led##*/} cannot be written, and is left alone"
				rm "$UNDO"
			fi
		done

	[ "$(cat "$1/dimmer" 2>/dev/null)" != 0 ] || { undo "$1/dimmer" 0 && echo 255 >"$1/dimmer"; }
	while IFS=$TAB read -r output led; do
		printf '%s output %s: %s\n' "${1##*/}" "$output" "${led##*/}"
		show_led "$led"
	done <"$SAVED/taken"
}

walk_all() {
	SAVED=$(mktemp -d) || exit 1
	UNDO=$SAVED/undo
	: >"$UNDO"
	trap restore_all EXIT
	trap 'exit 130' INT
	trap 'exit 1' TERM HUP PIPE

	for chain in $(chains); do
		if [ -w "$chain/frame" ]; then
			walk_chain "$chain"
		elif [ -e "$chain/frame" ]; then
			problem "${chain##*/}: no permission to light the LEDs"
			advise "Run this with sudo, or join the group gpio."
		fi
	done
}
