# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Unbinding, unloading, suspend and a shared bus, while the chain is busy.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# Slices, triggers, a writer and scans. Outputs 0 and 1 hold still.
keep_busy() {
	set_led 0 40
	set_led 1 200
	put "$LED-2/trigger" heartbeat
	put "$LED-3/trigger" timer
	put "$LED-3/delay_on" 10
	put "$LED-3/delay_off" 10
	put "$LED-4/trigger" "$LABEL-fault"
	put "$CHAIN/scan_interval_ms" 100
	while try_put "$LED-5/brightness" 255 && try_put "$LED-5/brightness" 0; do
		usleep 7000
	done 2>/dev/null &
	while [ -e "$CHAIN/scan" ]; do
		try_put "$CHAIN/scan" 1 || true
		usleep 31000
	done 2>/dev/null &
	sleep 0.2
}

ends_dark() {
	wait
	is_dark
	equal "$(state mode)" normal
	equal "$(state clocks)" 0
}

unbind_ends_dark() {
	for delay_us in 0 300 1100 2300 4700 9100; do
		[ -e "$CHAIN/driver" ] || bind
		keep_busy
		usleep $delay_us
		unbind
		ends_dark
	done
}

unload_ends_dark() {
	keep_busy
	rmmod leds_stp16dp05
	ends_dark
	load_driver
}

suspend_restores_the_light() {
	keep_busy
	for _ in 1 2 3; do
		sim mark
		sleep_and_wake
		between "$(output 1 longest_dark_ns)" 5000000000 6000000000
		case $LABEL in
		*_pwm) ;;
		*) equal "$(state power_ups)" 1 ;;
		esac
		# The chips wake with noise in their latches; a scan flashes for less.
		between "$(output 9 lit_ns)" 0 1000000

		count=$(cat "$CHAIN/scan_count")
		watch_for 0.5
		if has_slices; then
			gives 0 40 4
			gives 1 200 12
		else
			# Both go up to the level of those that blink.
			gives 0 225 30
			gives 1 225 30
		fi
		between "$(output 3 blinks)" 5 25
		between "$(cat "$CHAIN/scan_count")" $((count + 5)) $((count + 30))
		holds "$CHAIN/diagnostics" ok
	done
	unbind
	ends_dark
}

resume_shows_nothing_else() {
	level=100
	[ -e "$CHAIN/dimmer" ] || level=255
	set_led 6 $level
	sim mark
	sleep_and_wake
	sleep 0.1
	equal "$(state shone)" 6
	shines 6
	gives 6 $level

	put "$CHAIN/scan_interval_ms" 100
	sleep_and_wake
	sim fault 2 open
	sleep 0.3
	holds "$CHAIN/diagnostics" "fault 2"
}

probe_lights_no_stale_latch() {
	unbind
	equal "$(state vdd) $(state vled)" "0 0"
	sim mark
	bind
	for n in $(seq 0 15); do
		between "$(output "$n" lit_ns)" 1 15000
	done
}

other_traffic_changes_nothing() {
	node=${CHAIN##*/spi}
	node=/dev/spidev${node%.0}.1
	[ -c "$node" ] || fail "no $node"
	head -c 61 /dev/urandom >/tmp/noise

	put "$CHAIN/scan_outputs" lit
	put "$CHAIN/scan_interval_ms" 100
	for level in 255 100; do
		set_led 0 $level
		set_led 9 $level
		watch_for 0
		for _ in $(seq 100); do
			cat /tmp/noise >"$node" &
			put "$LED-9/brightness" 0
			put "$LED-9/brightness" $level
			usleep 3000
		done
		wait
		equal "$(state shone)" 0,9
		between "$(state clocks)" 48800 100000
		holds "$CHAIN/diagnostics" ok
		# With OE steady, the other device cannot spell a key.
		[ $level = 100 ] || no_violations
	done
	shines 0,9
	equal "$(state mode)" normal
	no_line -v 'PWM moves OE\|equal keys\|but no key' "$SIM/violations"
	sim forgive
}

load_driver
on "$HOSTS" unbind_ends_dark unload_ends_dark
rest_needs_uml
on "pi_pwm gpio_pwm" unbind_ends_dark unload_ends_dark
on "$HOSTS pi_pwm gpio_pwm" suspend_restores_the_light
on "pi_enable idle_high" resume_shows_nothing_else
on "pi gpio" resume_shows_nothing_else probe_lights_no_stale_latch other_traffic_changes_nothing
finish
