# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Whatever is written, ordinary programs keep running.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# leaves WORK PERCENT: the driver takes a quarter at most, and a program gets that much.
leaves() {
	shares "$1" 600 >/tmp/figures
	read -r driver program </tmp/figures
	echo "driver $driver, program $program"
	between "$driver" 5000 250000
	between "$program" $(($2 * 10000)) 1000000
}

# The loop is an ordinary program too, and gets half of what is left.
a_loop_of_writes() {
	put "$CHAIN/dimmer" 128
	leaves write_loop 30
}

a_loop_of_scans() {
	leaves scan_loop 60
}

a_quick_pattern() {
	leaves quick_pattern 70
}

all_at_once() {
	sim fault 20 open
	# shellcheck disable=SC2154 # from the kernel's command line
	if [ "$chain" = stp16dp05-gpio:64 ]; then
		# A step takes more than 6 ms here, so the quarter holds over a second.
		trap stop_background EXIT
		everything
		between "$(share 1000 "$(thread)" | cut -d ' ' -f 2)" 5000 250000
	else
		leaves everything 30
	fi
	# Scans, slices and writes all still get their turn.
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 20"
	put "$CHAIN/frame" "$(tr -c '\n' 0 <"$CHAIN/frame")"
}

# With the host's interrupts, and without what the model's own code takes
a_program_keeps_three_quarters() {
	many_levels scan_loop 0.3
	losses 500 | tee /tmp/figures
	read -r lost model </tmp/figures
	between "$model" 1000 "$lost"
	between $((lost - model)) 10000 250000
}

load_driver
on "$HOSTS" a_loop_of_writes a_loop_of_scans a_quick_pattern a_program_keeps_three_quarters
# Its worst 100 ms depend on where the slices stand as the loops begin.
for _ in 1 2 3 4; do
	on "$HOSTS" all_at_once
done
finish
