# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Seeded histories of hours: repeated and unchanged writes to every file, bursts, triggers
# and scans. The kernel's command line may give the $seed and the number of $histories.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# frame_of PAIRS: over and over, from output 2 on
frame_of() {
	awk -v pairs="$1" '{
		for (frame = "----"; length(frame) < length($0);)
			frame = frame pairs
		print substr(frame, 1, length($0))
	}' "$CHAIN/frame"
}

light_two() {
	put "$LED-3/trigger" none
	put "$CHAIN/frame" "ffff$(frame_of 00 | cut -c 5-)"
}

# Without slices, time costs the test little.
minutes() {
	light_two
	put "$CHAIN/scan_interval_ms" 60000
	put "$LED-4/trigger" timer
	put "$LED-4/delay_on" 9000
	put "$LED-4/delay_off" 7000
	for file in frame dimmer scan_ignore; do
		draw 900
		repeat "$CHAIN/$file" "$drawn"000 5000000 "$(cat "$CHAIN/$file")"
	done
	put "$LED-4/trigger" none
}

moments() {
	# On the UML board a loop without a pause takes no time, and so never ends.
	draw_from 0 0 100 1000 16600
	pause_us=$drawn
	[ "$BOARD$drawn" != uml0 ] || pause_us=30
	draw 40
	set -- "$drawn" "$pause_us"
	draw_from 1 16 128 255 255
	level=$drawn
	draw_from 00 ff 0103078081c8fe10 10ff 80
	frame=$(frame_of "$drawn")

	draw 9
	case $drawn in
	0) repeat "$CHAIN/frame" "$@" "$frame" ;;
	1) repeat "$CHAIN/frame" "$@" "$frame" "$(frame_of 00)" ;;
	2) repeat "$CHAIN/dimmer" "$@" "$level" ;;
	3) repeat "$CHAIN/dimmer" "$@" 200 "$level" ;;
	4) repeat "$LED-2/brightness" "$@" "$level" ;;
	5) repeat "$LED-2/brightness" "$@" "$level" 0 ;;
	6) repeat "$CHAIN/scan" "$@" 1 ;;
	7) repeat "$CHAIN/scan_outputs" "$@" lit all ;;
	8)
		put "$LED-3/trigger" pattern
		# Linux 6.1 has only the pattern that steps on ticks.
		file=$LED-3/hr_pattern
		[ -e "$file" ] || file=$LED-3/pattern
		put "$file" "$level 1 $level 0 0 1 0 0"
		;;
	esac
}

# Prints how late an off of output 1 shows, in us.
answer() {
	sim meter
	put "$LED-1/brightness" 0
	usleep 30000
	echo $(($(most last 1) / 1000))
}

# count WHAT COMMAND...: of the model's counts, while that runs and for 30 ms after
count() {
	what=$1
	shift
	sim mark
	"$@" || fail "'$*' failed"
	usleep 30000
	state "$what"
}

# After a short rest, prints lines of a name, a figure, and the slack that goes with it.
exam() {
	light_two
	put "$CHAIN/scan_interval_ms" 0
	put "$CHAIN/dimmer" 255
	sleep 0.2

	echo "clocks_at_rest $(count clocks true) 0"
	echo "us_to_answer $(answer) 50"
	# 64 chips fall behind, and by chance the queue of up to 31 states is shown or dropped.
	slack=2
	[ ! -e "$LED-1023" ] || slack=31
	echo "latches_of_a_burst $(count latches repeat "$LED-2/brightness" 20 30 255 0) $slack"
	echo "passes_in_50_ms $(count windows repeat "$CHAIN/scan" 50 0 1) 3"
	put "$CHAIN/dimmer" 100
	echo "latches_of_dimmed_updates $(count latches repeat "$LED-2/brightness" 0 5000 255 0 255) 0"

	put "$CHAIN/dimmer" 255
	set_first_levels "$MANY_LEVELS"
	sim meter
	echo "first_slices $(count latches true) 10"
	# On a long chain, where the accounts happen to stand moves this by a third.
	tenths=$(worst_of_many | tr -d .)
	echo "tenths_of_a_level_off $tenths $((tenths * 2 / 3))"
}

history_leaves_no_trace() {
	state=${seed:-1}
	put "$CHAIN/scan_ignore" 1
	# The first look-up of a file allocates, which can add 130 us to the write that is timed.
	cat "$LED-1/brightness"
	exam >/tmp/fresh
	for history in $(seq "${histories:-2}"); do
		minutes
		for _ in $(seq 8); do
			put "$LED-1/brightness" 255
			moments
			moments
			us=$(answer)
			echo "answer $us"
			between "$us" 0 10000
		done

		exam >/tmp/old
		echo "history $history, after $(cut -d . -f 1 /proc/uptime) s:"
		paste /tmp/fresh /tmp/old | tee /tmp/both
		while read -r _ fresh slack _ old _; do
			between "$old" $((fresh - fresh / 10 - slack)) $((fresh + fresh / 10 + slack))
		done </tmp/both
	done
}

load_driver
on "${HOSTS%% *}" history_leaves_no_trace
finish
