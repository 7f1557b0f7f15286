# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Binding over and over: while the chain is busy, and while memory runs out.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

a_thousand_rounds() {
	for _ in $(seq 1000); do
		put "$LED-1/brightness" 40
		unbind
		bind
	done
	holds "$CHAIN/diagnostics" ok
	unbind
	is_dark
}

# The driver's probe runs in the writer's context, so fail-nth reaches it.
every_allocation_can_fail() {
	use supplied
	unbind
	put /sys/kernel/debug/failslab/ignore-gfp-wait N
	put /sys/kernel/debug/failslab/verbose 0
	exec 3>"$DRIVER/bind" 4<>/proc/self/fail-nth
	nth=0 refusals=0 left=0
	while [ "$left" = 0 ]; do
		nth=$((nth + 1))
		sim mark
		mark_log
		echo $nth >&4
		echo "${CHAIN##*/}" >&3 2>&1 || true
		# If the bind made fewer allocations, this may be the one that fails.
		read -r left </proc/self/fail-nth || left=1
		echo 0 >&4
		if [ -e "$CHAIN/driver" ]; then
			unbind
		else
			refusals=$((refusals + 1))
			equal "$(state vdd)" 0
			# The files come after the first scan.
			log | grep "cannot add the sysfs files" || silent state shone
		fi
	done
	between $refusals 30 $nth
}

load_driver
on "pi gpio" a_thousand_rounds
check "every allocation can fail" every_allocation_can_fail
finish
