# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The light and the log on the way through a stop or a failure, as users bring them about.

# shellcheck source=tools/tests/pi/guest/scenes.sh
. /lib/scenes.sh

state=${seed:-1}

# Five levels under the meter, up to a random moment
begin() {
	trap stop_background EXIT
	put "$CHAIN/frame" "1040800aff$(cut -c 11- "$CHAIN/frame")"
	sim meter
	draw 20000
	usleep $((20000 + drawn))
}

no_dim_led_stood() {
	sleep 0.01
	for n in 0 1 2 3; do
		ns=$(most stands $n)
		echo "output $n stood at full light for $ns ns"
		between "$ns" 1 3000000
	done
}

# Each trigger takes long to remove.
heartbeats() {
	for n in $(seq 16 31); do
		put "$LED-$n/trigger" heartbeat
	done
}

unbind_beside_heartbeats() {
	for _ in 1 2 3 4 5 6; do
		heartbeats
		begin
		unbind
		no_dim_led_stood
		shines ""
		bind
	done
}

# The program that stops the chain may wait long for the CPU, at any point.
a_slow_program_stops_the_chain() {
	busy
	for _ in 1 2 3 4; do
		begin
		sh -c "renice -n 19 -p \$\$; echo ${CHAIN##*/} >$DRIVER/unbind"
		no_dim_led_stood
		bind
	done
}

unload() {
	begin
	rmmod leds_stp16dp05
	no_dim_led_stood
	load_driver
}

suspend_and_resume() {
	begin
	sleep_and_wake
	no_dim_led_stood
}

kill_a_scan() {
	scan_loop 2>/dev/null
	begin
	stop_background 2>/dev/null || true
	no_dim_led_stood
}

load_driver
on "$HOSTS" unbind_beside_heartbeats unload kill_a_scan
[ "$BOARD" = uml ] || on "$HOSTS" a_slow_program_stops_the_chain
rest_needs_uml
on "$(cd /sys/kernel/debug && echo sim-safe_* | sed s/sim-//g)" unload kill_a_scan suspend_and_resume
finish
