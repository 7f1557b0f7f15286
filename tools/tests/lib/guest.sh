# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the tests on the board share.

# shellcheck source=tools/tests/lib/harness.sh
. /lib/harness.sh

RESULTS=/host/results
DRIVER=/sys/bus/spi/drivers/leds-stp16dp05
read -r SLICE </lib/slice

# The chains that stand for hardware SPI and spi-gpio. The Pi board has one a boot.
HOSTS="pi gpio"
[ "$BOARD" = uml ] || HOSTS=stp16dp05
export HOSTS

has_slices() {
	[ "$SLICE" = y ]
}

# by_build WITH WITHOUT: the one for a driver with or without slices
by_build() {
	if has_slices; then echo "$1"; else echo "$2"; fi
}

# use NAME: the board and chain that the functions below work on.
use() {
	LABEL=$1
	SIM=/sys/kernel/debug/sim-$1
	case $BOARD-$1 in
	uml-*) bus_names="sim-$1/* spi-$1" ;;
	pi-second) bus_names=spi-stp16dp05 ;;
	*) bus_names="*.spi spi-stp16dp05" ;;
	esac
	for bus_name in $(cd /sys/devices/platform && eval echo "$bus_names"); do
		CHAIN=$(echo "/sys/devices/platform/$bus_name"/spi_master/*/spi*.0)
		[ ! -d "$CHAIN" ] || break
	done
	LED=/sys/class/leds/$1::indicator
	LAST_SCAN=/sys/kernel/debug/stp16dp05-${CHAIN##*/}/last_scan
	export LABEL LED LAST_SCAN
}

bind() {
	put $DRIVER/bind "${CHAIN##*/}"
}

unbind() {
	put $DRIVER/unbind "${CHAIN##*/}"
}

# try_put FILE TEXT: for a write that may fail
try_put() {
	echo "$2" >"$1"
}

# put FILE TEXT
put() {
	try_put "$@" || fail "cannot write to $1"
}

# Writes may be queued, so this waits for them.
set_led() {
	put "$LED-$1/brightness" "$2"
	sleep 0.01
}

# set_first_levels HEX: from output 0 on, in one write to "frame". The others keep theirs.
set_first_levels() {
	first_digits=$(echo "$1" | tr -d ' ')
	put "$CHAIN/frame" "$1$(cut -c $((${#first_digits} + 1))- "$CHAIN/frame")"
}

# holds FILE TEXT
holds() {
	held=$(cat "$1") || fail "cannot read $1"
	equal "$held" "$2"
}

is_empty() {
	silent cat "$1"
}

# scan_gives LINE: in "diagnostics", and the write ends as it must for that.
scan_gives() {
	case $1 in
	error*) refused "Input/output error" put "$CHAIN/scan" 1 ;;
	unsupported*) refused "not supported" put "$CHAIN/scan" 1 ;;
	*) put "$CHAIN/scan" 1 ;;
	esac
	holds "$CHAIN/diagnostics" "$1"
}

sim() {
	put "$SIM/control" "$*"
}

# breaks OUTPUT...
breaks() {
	for n; do
		sim fault "$n" open
	done
}

state() {
	state_line=$(grep "^$1 " "$SIM/state") || fail "the model has no state '$1'"
	echo "${state_line#* }"
}

# output N COLUMN
output() {
	awk -v n="$1" -v name="$2" 'NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
		$1 == n && (name in column) { print $column[name]; found = 1 }
		END { exit !found }' "$SIM/outputs" || fail "the model has no $2 of output $1"
}

# watch_for SECONDS: a measurement, once queued writes have reached the chips.
watch_for() {
	sleep 0.02
	sim mark
	sleep "$1"
}

# shines OUTPUTS: these and no others give light, as a list such as 3,17-18.
shines() {
	watch_for 0.05
	equal "$(state shone)" "$1"
}

is_dark() {
	watch_for 0.05
	silent state shone
}

# gives OUTPUT LEVEL [SLACK]: its light since the mark, on a scale of 255.
gives() {
	between $(($(output "$1" ppm) * 255 / 10000)) \
		$((($2 - ${3:-1}) * 100)) $((($2 + ${3:-1}) * 100))
}

# gives_beside HIGHEST OUTPUT LEVEL [SLACK]: as gives, but without slices it has the highest level.
gives_beside() {
	gives "$2" "$(by_build "$3" "$1")" "${4:-1}"
}

# All of suspend but the CPU's own sleep; it wakes after five seconds.
sleep_and_wake() {
	put /sys/power/pm_test platform
	put /sys/power/state mem
}

# draw BELOW: the next random number from $state, in $drawn
draw() {
	state=$(((state * 1103515245 + 12345) % 2147483648))
	drawn=$((state / 65536 % $1))
}

# draw_from WORD...
draw_from() {
	draw $#
	shift $drawn
	drawn=$1
}

# uevents_with WORDS COMMAND...: a line for each event while it runs, in which a shell expands WORDS
uevents_with() {
	: >/tmp/events
	uevent sh -c "printf '%s\n' \"$1\" >>/tmp/events" &
	shift
	sleep 0.1
	"$@"
	sleep 0.5
	kill $!
	cat /tmp/events
}

mark_log() {
	dmesg -c >/dev/null
}

# What the driver has logged about the chain since mark_log
log() {
	dmesg | sed -n "s/^.*leds-stp16dp05 ${CHAIN##*/}: //p" |
		sed '/^probe with driver /d' || fail "cannot read the log"
}

on_fresh_chain() {
	use "$1"
	[ ! -e "$CHAIN/driver" ] || unbind
	awk 'NR > 1 && $3 != "good" { print $1 }' "$SIM/outputs" | while read -r n; do
		sim fault "$n" good
	done
	sim sdo wired
	sim readings 0
	sim calm
	bind
	mark_log
	"$2"
}

# on "LABEL..." FUNCTION...: each function as a case, on each chain bound anew.
on() {
	labels=${1:?no chain to test}
	: "${2:?no case to run}"
	shift
	for function; do
		for label in $labels; do
			check "$function ($label)" on_fresh_chain "$label" "$function"
		done
	done
}

no_violations() {
	silent cat /sys/kernel/debug/sim-*/violations
}

scan_for_leaks() {
	# It reports what is five seconds old, and unchanged since the last scan.
	sleep 6
	# RCU needs a tick or two to free what that sleep leaves behind.
	sleep 0.05
	sleep 0.05
	put /sys/kernel/debug/kmemleak scan
	put /sys/kernel/debug/kmemleak scan
}

no_leaks() {
	scan_for_leaks
	is_empty /sys/kernel/debug/kmemleak
}

save_coverage() {
	find /sys/kernel/debug/gcov -name '*.gcda' -path '*/drivers/leds/stp16dp05/*' |
		while read -r file; do
			cat "$file" >"/host/${file##*/}"
		done
}

load_driver() {
	# To Linux 6.1, the device tree from boot looks like a leak.
	if grep -q '^6\.1\.' /proc/sys/kernel/osrelease && [ ! -e /tmp/loaded ]; then
		scan_for_leaks
		put /sys/kernel/debug/kmemleak clear
		touch /tmp/loaded
	fi
	insmod /lib/leds-stp16dp05.ko
}

finish() {
	check "the driver unloads" rmmod leds_stp16dp05
	check "no protocol violation" no_violations
	[ "$BOARD" = uml ] || return 0

	check "no memory leak" no_leaks
	save_coverage
}

# Ends a script where the rest needs the other wirings, or the kernel, of the UML board.
rest_needs_uml() {
	[ "$BOARD" != uml ] || return 0
	finish
	exit
}
