# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Leaves the $chains in slices, with a trigger and scans, and under the meter.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

set -e
load_driver
state=${seed:-1}
chains=$(echo "${chains:-stp16dp05}" | tr , ' ')
for chain in $chains; do
	use "$chain"
	set_first_levels 1040800aff
	put "$LED-5/trigger" timer
	put "$LED-5/delay_on" 7
	put "$LED-5/delay_off" 7
	put "$LED-5/brightness" 30
	put "$CHAIN/scan_interval_ms" 100
	sleep 0.02
	while try_put "$CHAIN/scan" 1; do
		usleep 30000
	done 2>/dev/null &
	sim meter
done
draw 100000
usleep $((100000 + drawn))
