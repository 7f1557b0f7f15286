# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Work for the Pi board, and the light that it gives: the tests judge these
# figures, and the benchmark prints them. Each is "count least median most".

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

in_background() {
	"$@" >/dev/null &
	BACKGROUND="$BACKGROUND $!"
}

# Each job ends at its first error, and so must still be running.
stop_background() {
	# shellcheck disable=SC2086 # a list
	[ -z "$BACKGROUND" ] || kill $BACKGROUND || fail "a job in the background has ended"
	wait
	BACKGROUND=
}

# returns_in SECONDS COMMAND...: with success or not. One that hangs is left behind.
returns_in() {
	tenths=$(($1 * 10))
	shift
	rm -f /tmp/returned
	("$@" && echo 0 || echo 1) >/tmp/returned &
	for _ in $(seq $tenths); do
		sleep 0.1
		[ ! -s /tmp/returned ] || return 0
	done
	fail "'$*' has not returned"
}

# The loads

idle() {
	:
}

busy() {
	for _ in 1 2 3; do
		in_background spin
		in_background sh -c 'while :; do usleep 1000; done'
	done
}

busy_reading() {
	busy
	for nice in 0 10 19; do
		in_background sh -c "while read -r _ <$CHAIN/frame; do :; done"
		renice -n $nice -p $!
	done
}

real_time() {
	in_background spin 300
}

long_real_time() {
	in_background spin 800
}

# What is written to output 1, or to the chain, while it is measured

write_loop() {
	in_background sh -ec "while :; do echo 255; echo 0; done >$LED-1/brightness"
}

scan_loop() {
	in_background sh -c "while echo 1 >$CHAIN/scan; do :; done"
}

everything() {
	many_levels idle 0
	write_loop
	scan_loop
}

# hr_pattern LEVEL MS LEVEL MS: steps between the two.
hr_pattern() {
	put "$LED-1/trigger" pattern
	put "$LED-1/hr_pattern" "$1 $2 $1 0 $3 $4 $3 0"
}

quick_pattern() {
	hr_pattern 255 1 0 1
}

blink() {
	hr_pattern 255 37 0 14
}

# One step every 7 ms, from 1 to 255 and back
fade() {
	in_background sh -ec "for level in $(seq -s ' ' 255) $(seq -s ' ' 255 -1 0); do
		echo \$level; usleep 7000; done >$LED-1/brightness; exec sleep 60"
}

# measure LOAD SECONDS: runs the meter.
measure() {
	trap stop_background EXIT
	"$1"
	sleep 0.1
	sim meter
	sleep "$2"
}

# figures WHAT OUTPUT...: of the measurement
figures() {
	meter "$SIM" "$@" || fail "the meter has no figures of $*"
}

# within LOW HIGH WHAT OUTPUT...: the least and the most, of 20 figures or more
within() {
	low=$1 high=$2
	shift 2
	figures "$@" | tee /tmp/figures
	read -r count least _ most </tmp/figures
	between "$count" 20 1000000
	between "$least" "$low" "$high"
	between "$most" "$low" "$high"
}

# most WHAT OUTPUT...: the largest of those figures
most() {
	figures "$@" | cut -d ' ' -f 4
}

# off OUTPUT LOW HIGH: how far its light is outside those levels in any 20 ms, at worst
off() {
	figures light "$1" 20000 | awk -v low="$2" -v high="$3" '{
		under = low - $2 * 255 / 1000000
		over = $4 * 255 / 1000000 - high
		printf "%.1f\n", (under > over ? under : over)
	}'
}

# The driver's thread
thread() {
	grep -l '^stp16/' /proc/[0-9]*/comm | cut -d / -f 3
}

# shares WORK MS: beside a program that only computes. In any 100 ms, the most
# of the CPU that the driver's thread had, and the least that the program had.
shares() {
	trap stop_background EXIT
	driver=$(thread)
	in_background spin
	# The work begins during the measurement, so that its first burst counts.
	share "$2" "$driver" $! >/tmp/shares &
	sampler=$!
	sleep 0.15
	"$1"
	wait $sampler
	xargs </tmp/shares | cut -d ' ' -f 3,4
}

MODEL=/sys/module/stp16_sim/parameters

# losses MS: what a program that only computes loses, interrupts included, and how much of
# that goes to the model's own code, in millionths. A tick of QEMU's counter is 16 ns.
losses() {
	put $MODEL/model_ticks 0
	put $MODEL/times_model 1
	lost=$(loss "$1")
	put $MODEL/times_model 0
	echo "$lost $(($(cat $MODEL/model_ticks) * 16 / $1))"
}

# The scenes take the load and the seconds.

# Outputs 0 to 2 are at 16, 128 and 255, and output 3 fades.
mixed_levels() {
	set_led 0 16
	set_led 1 128
	set_led 2 255
	put "$LED-3/trigger" pattern
	put "$LED-3/pattern" "0 1000 255 1000"
	measure "$@"
}

# steady_beside LEVEL DIMMER WORK LOAD SECONDS: output 0 is steady, and no third is lit.
steady_beside() {
	put "$CHAIN/dimmer" "$2"
	set_led 0 "$1"
	"$3"
	measure "$4" "$5"
}

# stepping LEVEL LOAD SECONDS: output 1 goes one level down and up again, beside one at 255.
stepping() {
	set_led 0 255
	hr_pattern "$1" 23 $(($1 - 1)) 31
	measure "$2" "$3"
}

# The first 16 outputs, in hex. The others are dark.
MANY_LEVELS="01 02 03 04 07 0f 10 11 28 40 7f 80 81 c8 fe ff"

many_levels() {
	set_first_levels "$MANY_LEVELS"
	measure "$@"
}

# As many_levels, with a level on each of the other outputs too, once the slices have
# found their pace. It sets a mark as well.
settled_levels() {
	put "$CHAIN/frame" "$MANY_LEVELS$(awk -v outputs=$(($(wc -c <"$CHAIN/frame") / 2)) \
		'BEGIN { for (n = 16; n < outputs; n++) printf "%02x", 1 + n * 101 % 255 }')"
	sleep 0.3
	sim mark
	measure "$@"
}

# Of the measurement of many_levels or settled_levels
worst_of_many() {
	n=0
	for level in $MANY_LEVELS; do
		off $n $((0x$level)) $((0x$level))
		n=$((n + 1))
	done | sort -n | tail -n 1
}

# How many levels the mean light since the mark is off, on the worst output
worst_mean() {
	cp "$SIM/outputs" /tmp/outputs
	awk -v frame="$(cat "$CHAIN/frame")" 'NR > 1 {
		off = $4 * 255 / 1000000 - ("0x" substr(frame, 2 * $1 + 1, 2))
		if (off * off > worst * worst)
			worst = off
	} END { printf "%.1f\n", (worst < 0 ? -worst : worst) }' /tmp/outputs
}

# five_levels WORK SECONDS: output 0 is at 16. Every eighth of the others is open.
five_levels() {
	for n in $(seq 5 8 $(($(wc -c <"$CHAIN/frame") / 2 - 1))); do
		sim fault "$n" open
	done
	set_first_levels 104080c8ff
	sleep 2
	measure "$@"
}

# The histories take their seconds.

same_frames() {
	repeat "$CHAIN/frame" "$1"000 16600 "$(cat "$CHAIN/frame")"
}

same_dimmer() {
	repeat "$CHAIN/dimmer" "$1"000 0 "$(cat "$CHAIN/dimmer")"
	sleep 0.5
}

# two_writes SECONDS: output 0 goes on, and 10 ms later output 1 goes off. Prints how late
# that showed, in ns, up to those seconds.
two_writes() {
	put "$LED-0/brightness" 255
	usleep 10000
	sim meter
	put "$LED-1/brightness" 0
	sleep "$1"
	most last 1
}

# blinks_seen LEVEL: of 20 ons that an off follows at once
blinks_seen() {
	seen=0
	for _ in $(seq 20); do
		sim mark
		{ echo "$1" && echo 0; } >"$LED-0/brightness" || fail "cannot blink"
		sleep 0.1
		[ "$(output 0 lit_ns)" = 0 ] || seen=$((seen + 1))
	done
	echo $seen
}

# All LEDs on the timer trigger, started anew all at once
blink_together() {
	for led in "$LED"-*; do
		put "$led/trigger" timer
	done
	for led in "$LED"-*; do
		put "$led/delay_on" 500
	done
}

# Output 0 is steady.
dimmed_updates() {
	put "$CHAIN/dimmer" 128
	set_led 0 255
	put "$LED-1/trigger" timer
	put "$LED-1/delay_on" 30
	put "$LED-1/delay_off" 30
	measure "$@"
}

# Output 0 is lit, and the others dark.
periodic_scans() {
	set_led 0 255
	put "$CHAIN/scan_interval_ms" 100
	measure "$@"
}

# Three LEDs on each chip, of which the first is lit. The first scan finds the others open.
open_outputs() {
	set_led 0 255
	for n in $(seq 0 $(($(wc -c <"$CHAIN/frame") / 2 - 1))); do
		[ $((n % 16)) -lt 3 ] || sim fault "$n" open
	done
	put "$CHAIN/scan_interval_ms" 200
	measure "$@"
}

# Scans without end on a long chain with many faults, for "figures waits 1"
endless_scans() {
	for n in $(seq 5 8 1023); do
		sim fault "$n" open
	done
	put "$CHAIN/scan_ignore" 1
	scan_loop
	set_led 0 255
	measure "$@"
}

# races ROUNDS: prints in how many the chips and "brightness" end up at odds.
races() {
	zeros=$(tr -c '\n' 0 <"$CHAIN/frame")
	scan_loop
	trap stop_background EXIT
	wrong=0
	for _ in $(seq "$1"); do
		(
			put "$CHAIN/frame" "$zeros" &
			put "$LED-5/brightness" 255 &
			wait
		)
		# A scan's flashes are far shorter than this.
		watch_for 0.02
		lit=$(($(output 5 ppm) > 100000))
		[ $lit = $(($(cat "$LED-5/brightness") > 0)) ] || wrong=$((wrong + 1))
		set_led 5 0
	done
	echo $wrong
}
