# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The flash of a scan on PREEMPT_RT, where the driver must leave interrupts on.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# The other thread runs for 800 us at a time. Lockdep slows every call in the window.
a_window_is_not_preempted() {
	periodic_scans long_real_time 20
	within 1 200000 flashes 1
	holds "$CHAIN/diagnostics" ok
}

load_driver
on "$HOSTS" a_window_is_not_preempted
finish
