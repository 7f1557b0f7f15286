# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The plain build's work item: what it leaves of a CPU, and what it makes of a busy one or of two.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# try NAME OVERLAY CHIPS[,PARAMETER] CASE...
try() {
	local name=$1 parameters

	IFS=, read -ra parameters <<<"$3"
	wire_as_shipped "$name" "$2" "${parameters[@]}" scan_interval=0
	shift 3
	test_on_pi "$name" "$TEST_DIR/plain/work.guest.sh" what="$(IFS=, && echo "$*")"
}

asks_nothing_of_the_scheduler() {
	aarch64-linux-gnu-nm -u "$PI_MODULES/root/lib/leds-stp16dp05.ko" >needed
	grep mod_delayed_work needed
	no_line -E 'kthread|sched_|hrtime|wake_up_process|_highpri' needed
}

prepare_pi
check "it asks nothing of the scheduler" asks_nothing_of_the_scheduler
test_on_board "$PWD/uml" "$TEST_DIR/lib/boards.dts" "$TEST_DIR/light/no-slices.guest.sh"
cat uml/results >>"$RESULTS"

LOOPS=(a_loop_of_writes_leaves_the_cpu a_loop_of_scans_leaves_the_cpu)
try 2-chips stp16dp05 2 "${LOOPS[@]}" it_is_idle_at_rest no_blink_is_lost_on_a_busy_system \
	a_long_burst_gives_light a_flash_is_short_on_a_busy_system blinks_share_a_frame
try slow-pwm stp16dp05 2,pwm_period=10000000 blinks_keep_up_with_a_slow_pwm
try 64-chips stp16dp05 64 "${LOOPS[@]}" scans_come_beside_a_loop_of_writes
one_timed_cpu 8
try slow-cpu stp16dp05-gpio 32 "${LOOPS[@]}" scans_come_beside_a_loop_of_writes
two_cpus
try two-cpus stp16dp05 2 no_blink_is_lost blinks_share_a_frame
