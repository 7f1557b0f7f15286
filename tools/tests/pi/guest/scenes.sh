# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Work for the Pi board, and the light that it gives: the tests judge these
# figures, and the benchmark prints them. Each is "count least median most".

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

in_background() {
	"$@" >/dev/null &
	BACKGROUND="$BACKGROUND $!"
}

stop_background() {
	# shellcheck disable=SC2086 # a list
	[ -z "$BACKGROUND" ] || kill $BACKGROUND
	wait
	BACKGROUND=
}

# The loads

idle() {
	:
}

busy() {
	for _ in 1 2 3; do
		in_background sh -c 'while :; do :; done'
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
	in_background rt-load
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
	meter "$SIM" "$@"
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
	in_background sh -c "while echo 1 >$CHAIN/scan; do :; done"
	set_led 0 255
	measure "$@"
}

# races ROUNDS: prints in how many the chips and "brightness" end up at odds.
races() {
	zeros=$(tr -c '\n' 0 <"$CHAIN/frame")
	in_background sh -c "while echo 1 >$CHAIN/scan; do :; done"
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
