# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What debugfs tells of the last scan. The readings' bits are in model.h.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# scan_under READINGS: twice, so that the alignment is known
scan_under() {
	sim readings "$1"
	put "$CHAIN/scan" 1
	put "$CHAIN/scan" 1
}

# bits TITLE N: the Nth line with that title, without spaces
bits() {
	sed -n "s/^ *$1: *//p" "$LAST_SCAN" | sed -n "$2p" | tr -d ' '
}

# The reading, from the raw samples alone. Only OUT0 is lit.
deduce_reading() {
	marked=$(bits "after window" 2)
	plain=$(bits "after window" 1)
	tail=${marked##*1}
	ahead=$((${#tail} - 4))
	late=$(echo "$plain" | cut -c $((18 - ahead)))
	# OUT1, which is dark in the first pass
	dark=$(echo "$plain" | cut -c $((16 - ahead + late)))
	# Two of a key's five clocks always shift.
	before=$(bits "after key" 1)
	before=${before%%1*}
	holds=$((15 - ahead - ${#before} == 2))

	echo "$((1 - late + 8 * holds + 16 * dark)) $ahead"
}

tells_the_reading() {
	host=before ahead=0
	[ "$LABEL" = pi ] || host=after ahead=1
	set_led 0 255
	for readings in 0 1 8 9 16 17 24 25 2 4 32 64 127; do
		scan_under "$readings"
		equal "$(deduce_reading)" "$((readings & 25)) $ahead"

		chip=late dark="16 read 0, 0 read 1"
		[ $((readings & 1)) = 0 ] || chip=early
		[ $((readings & 16)) = 0 ] || dark="0 read 0, 16 read 1"
		matches "$(cat "$LAST_SCAN")" "*first bit $chip, sampled $host the edge*$dark*"

		# The other readings change no sample, so they cannot be what goes wrong.
		[ "$readings" != $((readings & 25)) ] || cp "$LAST_SCAN" "/tmp/scan-$readings"
		cmp "$LAST_SCAN" "/tmp/scan-$((readings & 25))"
	done
}

shows_why_it_is_unstable() {
	sim glitch all
	refused "Input/output error" put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "error unstable"
	matches "$(cat "$LAST_SCAN")" "survey*both \[[0-9]*confirmation*both \[7\]*try 3 failed: unstable
loop from SDI to SDO: 1[56] clocks"
}

sums_up_a_watch() {
	sim glitch 9
	scan_gives "fault 9"
	matches "$(cat "$LAST_SCAN")" "survey*both \[9\]*confirmation*both \[9\]
watch of 9: bad in 8 of 16 passes
verdict: faulty \[9\]"
}

shows_a_stuck_line() {
	sim sdo high
	refused "Input/output error" put "$CHAIN/scan" 1
	matches "$(cat "$LAST_SCAN")" "*11111111 11111111 11111111
  alignment: no marker*loop from SDI to SDO: 0 clocks"
}

load_driver
on "$HOSTS" tells_the_reading shows_why_it_is_unstable sums_up_a_watch shows_a_stuck_line
finish
