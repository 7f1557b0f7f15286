# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check: a chain's broken LEDs by name, and a map of its outputs

MAX_NAMED=8
# Of every part
PIN_OF_OUT0=5

# leds_of DEVICE: lines with an output, a tab and its LED's directory, by output. It goes by the
# device tree, since after an upgrade the driver that is still loaded may lack the file "outputs".
leds_of() {
	for led in "$1"/leds/*; do
		[ -d "$led" ] || continue
		node=''
		while IFS='=' read -r key value; do
			[ "$key" != OF_FULLNAME ] || node=$TREE$value
		done <"$led/uevent"
		case ${node##*/} in
		'') number=${led##*-} && printf '%s\t%s\n' "${number%_*}" "$led" && continue ;;
		multi-led*) set -- "$node"/*/ ;;
		*) set -- "$node" ;;
		esac
		for node; do
			[ "$(text "$node/status")" = disabled ] ||
				printf '%s\t%s\n' $((0x0$(od -An -N4 -tx1 "$node/reg" | tr -d ' '))) "$led"
		done
	done | sort -n
}

# numbers_in LIST: those of a list such as 3,17-18, each with a space on both sides
numbers_in() {
	printf ' '
	for range in $(echo "$1" | tr , ' '); do
		number=${range%-*}
		while [ "$number" -le "${range#*-}" ]; do
			printf '%s ' "$number"
			number=$((number + 1))
		done
	done
}

# is_among NUMBERS NUMBER
is_among() {
	case $1 in
	*" $2 "*) return 0 ;;
	esac

	return 1
}

# name_broken_leds FAULTY WIDTH <LEDS
name_broken_leds() {
	count=0
	while IFS=$TAB read -r output led; do
		is_among "$1" "$output" || continue
		count=$((count + 1))
		[ $count -gt $MAX_NAMED ] || advise "${led##*/} is open or shorted: chip $((output / $2)),\
 OUT$((output % $2)), pin $((output % $2 + PIN_OF_OUT0))"
	done
	[ $count -le $MAX_NAMED ] || advise "So are $((count - MAX_NAMED)) more, which the map shows."
}

# signs FAULTY IGNORED OUTPUTS <LEDS: a line for each output
signs() {
	next=0
	while IFS=$TAB read -r output led; do
		[ -n "$led" ] || continue
		for_no_led "$next" "$output"
		next=$((output + 1))

		read -r fault <"$led/fault"
		if is_among "$1" "$output"; then
			echo X
		elif is_among "$2" "$output"; then
			echo i
		elif [ "$fault" = untested ]; then
			echo '?'
		else
			echo o
		fi
	done
	for_no_led "$next" "$3"
}

# for_no_led FIRST END: the signs of those outputs
for_no_led() {
	number=$1
	while [ "$number" -lt "$2" ]; do
		echo .
		number=$((number + 1))
	done
}

# draw_map WIDTH <SIGNS
draw_map() {
	printf '      OUT     '
	# shellcheck disable=SC2046 # a list
	printf '%3d' $(numbers_in "0-$(($1 - 1))")

	output=0
	while read -r sign; do
		[ $((output % $1)) != 0 ] || printf '\n      chip %-3d' $((output / $1))
		printf '%3s' "$sign"
		output=$((output + 1))
	done
	echo
	advise "o good, X open or shorted, ? untested, i ignored, . no LED; chip 0 is next to the host"
}

# show_outputs DEVICE
show_outputs() {
	faulty=$(numbers_in "$(sed -n 's/^fault //p' "$1/diagnostics")")
	ignored=$(numbers_in "$(cat "$1/scan_ignore")")
	case $(cat "$1/modalias") in
	*p08*) width=8 ;;
	*) width=16 ;;
	esac

	leds=$(leds_of "$1")
	outputs=$(($(wc -c <"$1/frame") / 2))

	printf '%s\n' "$leds" | name_broken_leds "$faulty" $width
	printf '%s\n' "$leds" | signs "$faulty" "$ignored" $outputs | draw_map $width
}
