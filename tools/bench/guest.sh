# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# On the Pi board: prints rows of tables. The kernel's command line names the $job,
# the $chain and its $bus.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

row() {
	(IFS='|' && echo "$*") >>/host/rows
}

# in_us WHAT OUTPUT...: "median|worst"
in_us() {
	figures "$@" | awk '{ printf "%.1f|%.1f", $3 / 1000, $4 / 1000 }'
}

# beside LEVEL DIMMER WORK SECONDS LOAD
beside() {
	steady_beside "$1" "$2" "$3" "$5" "$4"
	off 0 $(($1 * $2 / 255)) $(($1 * $2 / 255))
}

steps() {
	stepping "$1" "$2" 1.5
	off 1 $(($1 - 1)) "$1"
}

sixteen() {
	many_levels "$1" 1.5
	worst_of_many
}

# in_motion TITLE COMMAND...: which takes the load last
in_motion() {
	title=$1
	shift
	row motion "$title" "$(run "$@" idle)" "$(run "$@" busy_reading)"
}

# share_of TITLE WORK DIMMER
share_of() {
	put "$CHAIN/dimmer" "$3"
	# shellcheck disable=SC2154
	row share "$1" "$chain" "$(shares "$2" 1500 | awk '{ printf "%.0f|%.0f", $1 / 10000, $2 / 10000 }')"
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

# traffic DRIVER
traffic() {
	blink_together
	watch_for 10
	row traffic "$1" "$(output 0 switch_ons)" "$(state latches)"
}

# slices COUNT DIMMER: 101 and 255 share no factor, so the levels all differ.
slices() {
	put "$CHAIN/dimmer" "$2"
	set_first_levels "$(for n in $(seq 0 31); do
		printf %02x $((255 - n % $1 * 101 % 255))
	done)"
	watch_for 2
	row slices "$chain" "$1" "$2" $(($(state latches) / 2)) \
		"$(share 1000 "$(thread)" | awk '{ printf "%.1f", $2 / 10000 }')"
}

# longest_dark OUTPUT: in ms
longest_dark() {
	most darks "$1" | awk '{ printf "%.1f", $1 / 1000000 }'
}

# A level on every output: the worst 20 ms, the worst mean, and how long 1, 16 and 128 stay dark
quality() {
	put "$MODEL/core_percent" "${core_percent:-100}"
	settled_levels idle 3
	# shellcheck disable=SC2154
	row length "$bus" "${chain%,*}" "$(worst_of_many)" "$(worst_mean)" \
		"$(longest_dark 0)" "$(longest_dark 6)" "$(longest_dark 11)"
}

# loss_to TITLE COMMAND...
loss_to() {
	title=$1
	shift
	"$@" 0.3
	row loss "$title" "$chain" "$bus" "$(losses 1000 |
		awk '{ printf "%.0f|%.0f|%.0f", $1 / 10000, $2 / 10000, ($1 - $2) / 10000 }')"
}

# after TITLE HISTORY SECONDS
after() {
	set_led 1 255
	"$2" "$3"
	row after "$1" "$(two_writes 2 | awk '{ printf "%.2f", $1 / 1000000 }')"
}

stands() {
	five_levels idle 4
	between_scans=$(most stands 0)
	measure scan_loop 6
	row stands "$chain" "$(echo "$between_scans $(most stands 0)" |
		awk '{ printf "%.1f|%.1f", $1 / 1000000, $2 / 1000000 }')"
}

# With the dimmer at 0 nothing is latched, for which the model would keep interrupts off too.
frame_loop() {
	put "$CHAIN/dimmer" 0
	trap stop_background EXIT
	lit=$(tr -c '\n' f <"$CHAIN/frame")
	in_background sh -c "while :; do echo $lit; echo $(cat "$CHAIN/frame"); done >$CHAIN/frame"
	row late "$(late | awk '{ printf "%.1f", $1 / 1000 }')"
}

# run COMMAND...: on the chain bound anew
run() {
	(on_fresh_chain stp16dp05 true && "$@")
}

light() {
	for load in idle busy; do
		run updates $load
		run scans $load 11
		run one_write "this driver" $load
	done
	run scans real_time 42
	run race
	run open_chips 2
	run after "Nothing" true 0
	run after "The same frame, 60 times a second for 5 minutes" same_frames 300
	run after "The same dimmer, in a loop for a second" same_dimmer 1
}

motion() {
	in_motion "16 levels from 1 to 255, all steady" sixteen
	in_motion "128 by dimmer, beside a loop of writes" beside 255 128 write_loop 1
	in_motion "128 by dimmer, beside a 1 ms pattern" beside 255 128 quick_pattern 1
	for level in 128 40 16; do
		in_motion "$level beside a fade" beside $level 255 fade 3.6
		in_motion "$level beside a blink" beside $level 255 blink 1.5
	done
	for level in 128 16; do
		in_motion "Steps between $((level - 1)) and $level, beside 255" steps $level
	done
}

budget() {
	run share_of "Loop of writes, dimmed" write_loop 128
	run share_of "Loop of scans" scan_loop 255
	run share_of "1 ms pattern" quick_pattern 255
	run share_of "Slices and both loops" everything 255
	run stands
}

length() {
	run quality
}

interrupts() {
	run loss_to "A level on every output" settled_levels idle
	run loss_to "16 levels and a loop of scans" many_levels scan_loop
}

costs() {
	budget
	run traffic "this driver"
	for setting in "1 255" "2 255" "8 255" "32 255" "32 32"; do
		# shellcheck disable=SC2086 # two words
		run slices $setting
	done
}

wiring() {
	run scans idle 11 ", spi-gpio"
	run scans real_time 42 ", spi-gpio"
}

# compare TITLE WHAT OUTPUT...: "median / worst"
compare() {
	title=$1
	shift
	row builds "$title" "$(in_us "$@" | sed 's,|, / ,')"
}

# compare_writes LOAD
compare_writes() {
	measure "$1" 0
	compare "A write to its latch, $1, us" writes 1 "$LED-1/brightness"
}

# compare_scans LOAD SECONDS [WIRING]
compare_scans() {
	periodic_scans "$1" "$2"
	compare "Dark in a scan$3, $1, us" gaps 0
	compare "Flash in a scan$3, $1, us" flashes 1
}

# The mean of ten scans that find an open output on each chip, while an LED is lit
compare_scan_time() {
	set_led 0 255
	sim fault 5 open
	sim fault 21 open
	began=$(cut -d ' ' -f 1 /proc/uptime)
	repeat "$CHAIN/scan" 0 0 1 1 1 1 1 1 1 1 1 1
	row builds "A scan that finds 2 faults, ms" \
		"$(awk -v began="$began" '{ printf "%.0f", ($1 - began) * 100 }' /proc/uptime)"
}

build() {
	run compare_writes idle
	run compare_writes busy
	run compare_scan_time
	run compare_scans idle 11
	run compare_scans busy 42
}

build_wiring() {
	run compare_scans idle 11 ", spi-gpio"
	run compare_scans busy 42 ", spi-gpio"
}

# A step is so long here that the scheduler wants the CPU back within it.
compare_long_flash() {
	periodic_scans busy 21
	compare "Flash in a scan, 16 chips on spi-gpio, busy, us" flashes 1
}

build_wiring_long() {
	run compare_long_flash
}

eight() {
	run open_chips 8
	run slices 32 255
}

longest() {
	run long_chain
	run frame_loop
	run slices 2 255
	run slices 32 255
}

# ms_of STATUS COMMAND...
ms_of() {
	before=$(cut -d ' ' -f 1 /proc/uptime)
	exits "$@" >/dev/null
	awk -v before="$before" '{ printf "%.0f", ($1 - before) * 1000 }' /proc/uptime
}

status() {
	cp -a /host/root/. /
	rm -r /host/root
	use stp16dp05
	# The first Python after a boot waits for the kernel's random numbers.
	python3 -c ''
	for broken in 0 1 1024; do
		for n in $(seq 0 $((broken - 1))); do
			sim fault "$n" open
		done
		put "$CHAIN/scan" 1
		set -- $((broken != 0)) stp16dp05 status
		row status "${ns:?}" $broken "$(ms_of "$@")" "$(ms_of "$@" --json)" \
			"$(ms_of "$@" --prometheus)" "$(ms_of 0 python3 -c 'import argparse, json, pathlib')"
	done
}

peer() {
	use stp16dp05
	for load in idle busy; do
		(one_write gpio-74x164 $load)
	done
	traffic gpio-74x164
}

set -e
FAILURES=/tmp/failures
load_driver
# shellcheck disable=SC2154
"$job"
[ ! -e $FAILURES ]
