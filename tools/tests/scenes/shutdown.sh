# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Leaves the chains busy for host/shutdown.sh.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

set -e
load_driver
for board in pi gpio pi_retain gpio_retain; do
	use $board
	set_led 0 128
	set_led 1 255
	put "$LED-2/trigger" timer
	put "$CHAIN/scan_interval_ms" 100
	while usleep 5000; do
		put "$LED-1/brightness" 200
		put "$CHAIN/scan" 1
		put "$LED-1/brightness" 255
	done 2>/dev/null &
done
sleep 0.3
