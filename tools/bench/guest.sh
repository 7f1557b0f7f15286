# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# On the Pi board: prints rows of tables. The kernel's command line names the $job.

# shellcheck source=tools/tests/pi/guest/scenes.sh
. /lib/scenes.sh

row() {
	(IFS='|' && echo "$*") >>/host/rows
}

# in_us WHAT OUTPUT...: "median|worst"
in_us() {
	figures "$@" | awk '{ printf "%.1f|%.1f", $3 / 1000, $4 / 1000 }'
}

# level_error OUTPUT LEVEL: "median|worst", in per cent of the level
level_error() {
	figures light "$1" 50000 | awk -v level="$2" '
		function off(ppm) { ppm = ppm * 255 / level / 10000 - 100; return ppm < 0 ? -ppm : ppm }
		{ printf "%.1f|%.1f", off($3), (off($2) > off($4) ? off($2) : off($4)) }'
}

levels() {
	mixed_levels "$1" 6
	row light "Level 16 over 50 ms, error in %" "${1%_*}" "$(level_error 0 16)"
	row light "Level 128 over 50 ms, error in %" "${1%_*}" "$(level_error 1 128)"
}

updates() {
	dimmed_updates "$1" 7
	row light "Dark in a dimmed update, us" "$1" "$(in_us gaps 0)"
}

scans() {
	periodic_scans "$1" "$2"
	row light "Dark in a scan$3, us" "$1" "$(in_us gaps 0)"
	row light "Flash in a scan$3, us" "$1" "$(in_us flashes 1)"
}

# open_chips CHIPS
open_chips() {
	open_outputs busy 4
	row light "Dark in any 5 ms, $1 chips with 3 LEDs each, us" busy \
		"$(figures light 0 5000 | awk '{ printf "-|%.1f", 5000 - $2 / 200 }')"
}

long_chain() {
	endless_scans idle 0
	row write "this driver, 64 chips" scans "$(in_us waits 1 "$LED-1/brightness")"
}

race() {
	row race 200 "$(races 200)"
}

# one_write DRIVER LOAD
one_write() {
	measure "$2" 0
	row write "$1" "$2" "$(in_us writes 1 "$LED-1/brightness")"
}

# traffic DRIVER: all LEDs on the timer trigger, started anew all at once
traffic() {
	for led in "$LED"-*; do
		put "$led/trigger" timer
	done
	for led in "$LED"-*; do
		put "$led/delay_on" 500
	done
	watch_for 10
	row traffic "$1" "$(output 0 switch_ons)" "$(state latches)"
}

# The CPU time that the driver's thread has had
thread_ms() {
	for task in /proc/[0-9]*; do
		! grep -qs '^stp16/' "$task/comm" || awk '{ print ($14 + $15) * 10 }' "$task/stat"
	done
}

# slices COUNT DIMMER: 101 and 255 share no factor, so the levels all differ.
slices() {
	put "$CHAIN/dimmer" "$2"
	put "$CHAIN/frame" "$(for n in $(seq 0 31); do printf %02x $((255 - n % $1 * 101 % 255)); done)"
	before=$(thread_ms)
	watch_for 4
	row slices "$1" "$2" $(($(state latches) / 4)) \
		"$(echo "$before $(thread_ms)" | awk '{ printf "%.1f", ($2 - $1) / 40 }')"
}

# run COMMAND...: on the chain bound anew
run() {
	(on_fresh_chain stp16dp05 true && "$@")
}

light() {
	for load in idle busy_reading; do
		run levels $load
	done
	for load in idle busy; do
		run updates $load
		run scans $load 11
		run one_write "this driver" $load
	done
	run scans real_time 42
	run race
	run open_chips 2
}

costs() {
	run traffic "this driver"
	for setting in "1 255" "2 255" "8 255" "32 255" "32 32"; do
		# shellcheck disable=SC2086 # two words
		run slices $setting
	done
	put /sys/module/stp16_sim/parameters/read_ns 1600
	for load in idle busy; do
		run scans $load 11 ", Pi 5's reads"
	done
}

wiring() {
	run scans idle 11 ", spi-gpio"
	run scans real_time 42 ", spi-gpio"
}

eight() {
	run open_chips 8
}

longest() {
	run long_chain
}

peer() {
	use stp16dp05
	for load in idle busy; do
		(one_write gpio-74x164 $load)
	done
	traffic gpio-74x164
}

set -e
load_driver
# shellcheck disable=SC2154
"$job"
