# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A program scans on one CPU while the other freezes it.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

no_scan_fails_through_suspends() {
	trap stop_background EXIT
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test devices
	in_background sh -c "while :; do echo 1 >$CHAIN/scan; done 2>/tmp/errors"
	for round in $(seq 200); do
		# A slow console keeps the freezer's signal back, since that logs first.
		put /proc/sys/kernel/printk_delay $((round % 10 ? 0 : 50))
		put /sys/power/state freeze
	done
	put /proc/sys/kernel/printk_delay 0
	count=$(cat "$CHAIN/scan_count")
	sleep 2
	stop_background

	is_empty /tmp/errors
	between "$(cat "$CHAIN/scan_count")" $((count + 1)) 1000000
	holds "$CHAIN/diagnostics" ok
}

load_driver
on "$HOSTS" no_scan_fails_through_suspends
finish
