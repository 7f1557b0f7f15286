# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check --walk: each LED in turn, through the chain's lamp test. That changes no LED,
# and ends by itself.

# The chain that is being walked, and whether its dimmer was 0
walked='' was_dimmed=''

end_walk() {
	[ -z "$was_dimmed" ] || echo 0 >"$walked/dimmer"
	[ -z "$walked" ] || echo >"$walked/lamp_test"
	walked='' was_dimmed=''
}

# show_led FIRST-OUTPUT LED
show_led() {
	echo "only $(tr ' ' , <"$2/outputs")" >"$walked/lamp_test" || return

	# The lamp test leaves out an LED that another driver has claimed.
	if ! grep -q '[0-9]' "$walked/lamp_test"; then
		note "${2##*/} cannot be written, and is left alone"
		return
	fi

	if [ "$(cat "$walked/dimmer" 2>/dev/null)" = 0 ]; then
		was_dimmed=1
		echo 255 >"$walked/dimmer"
	fi
	say "${walked##*/} output $1: ${2##*/}"
	sleep 1
}

walk_chain() {
	walked=$1
	while IFS=$TAB read -r output led; do
		[ -z "$led" ] || show_led "$output" "$led" || problem "${led##*/}: the lamp test failed"
	done <<-LEDS
		$(leds_of "$1" | awk '!seen[substr($0, length($1) + 2)]++')
	LEDS
	end_walk
}

walk_all() {
	trap end_walk EXIT
	trap 'exit 130' INT
	trap 'exit 1' TERM HUP PIPE

	for chain in $(chains); do
		if [ -w "$chain/lamp_test" ]; then
			walk_chain "$chain"
		elif [ -e "$chain/lamp_test" ]; then
			problem "${chain##*/}: no permission to light the LEDs"
			advise "Run this with sudo, or join the group gpio."
		elif [ -e "$chain/frame" ]; then
			problem "${chain##*/}: the driver that is loaded is too old for --walk"
			advise "Reboot, to load the one that came with this command."
		fi
	done
}
