# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Writes and scans beside slices that cost more than their frames take: on a bus that
# loses transfers, and on a slow CPU with a fast bus.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# try NAME NS CHIPS SPEED CASE...: at that many ns an instruction
try() {
	local name=$1 chips=$3 speed=$4

	one_timed_cpu "$2"
	shift 4
	wire_as_shipped "$name" stp16dp05 "$chips" scan_interval=0 speed="$speed"
	test_on_pi "$name" "$TEST_DIR/budget/turns.guest.sh" what="$(IFS=, && echo "$*")"
}

prepare_pi
for ns in 1 8; do
	try 2-chips-$ns-ns $ns 2 4000000 {scans_end,writes_show}_{on_a_flaky_bus,beside_a_slow_console}
done
for ns in 4 8; do
	try 64-chips-$ns-ns $ns 64 30000000 scans_come_among_dear_slices \
		scans_come_at_{60,250}_frames_a_second a_scan_lets_the_system_sleep
done
