# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Seeded random scenes on whatever board this is: the steady LEDs' levels, what output 1
# does beside them, and how many transfers are lost. Output 2 is for writes.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# Every time here is a multiple of $frame_us, or else that of a quick board.
time_a_frame() {
	put "$LED-0/brightness" 255
	sleep 1
	sim meter
	put "$LED-0/brightness" 0
	sleep 1
	frame_us=$(($(most last 0) / 1000))
}

# frames COUNT LEAST_MS: prints that long a time, in ms.
frames() {
	echo $(($1 * frame_us / 1000 + $2))
}

sleep_ms() {
	sleep "$(($1 / 1000)).$(printf %03d $(($1 % 1000)))"
}

# One output is lit, or a few, or all. One alone leaves slices to come and go with output 1.
draw_levels() {
	draw_from 1 1 8 1024
	lit=$drawn
	draw_from 1 4 16 100 200
	level=$drawn
	draw 30000
	put "$CHAIN/frame" "$(awk -v lit="$lit" -v level="$level" -v seed="$drawn" '{
		srand(seed)
		printf "%02x0000", level
		for (n = 3; n < length($0) / 2; n++)
			printf "%02x", (n < lit ? 1 + rand() * 255 : 0)
	}' "$CHAIN/frame")"
}

draw_motion() {
	draw_from 0 1 10 30 100
	blink_ms=$drawn
	[ "$blink_ms" = 0 ] || hr_pattern 255 "$blink_ms" 0 "$blink_ms"
}

draw_losses() {
	draw_from "lose 1000" "lose 20" "lose 2" "drop 20" "drop 2"
	losses=$drawn
	draw_from 0 0 5
	console_ms=$drawn
	is_flaky=yes
	put /proc/sys/kernel/printk_delay "$console_ms"
	sim "${losses% *}" "${CHAIN##*/}" "${losses#* }"
}

# A steady LED is within a level and a half of its own. One that is lit alone also loses to the
# dark gaps of dimmed updates, which take up to a sixteenth of the time on a slow bus.
steady_leds_keep_their_means() {
	sleep_ms "$(frames 100 300)"
	sim mark
	sleep_ms "$(frames 5000 1500)"
	cp "$SIM/outputs" /tmp/outputs
	awk -v frame="$(cat "$CHAIN/frame")" -v gap_us=$((frame_us + 100)) -v blink_ms="$blink_ms" \
		-v lit="$lit" 'NR > 1 && $1 != 1 {
		level = ("0x" substr(frame, 2 * $1 + 1, 2)) + 0
		gaps = lit == 1 && blink_ms ? gap_us / 14000 : 0
		if (gaps > 1 / 16)
			gaps = 1 / 16
		light = $4 * 255 / 1000000
		if (light > level + 1.5 || light < level * (1 - gaps) - 1.5) {
			print "output " $1 " gives " light ", not " level
			wrong = 1
		}
	} END { exit wrong }' /tmp/outputs
}

# A turn of the thread may have a lost frame and a resent one, each with three lines of log.
writes_show_or_fail() {
	wait_ms=$(frames 40 $((20 + 60 * console_ms)))
	for level in 255 0 255 0; do
		sim mark
		put "$LED-2/brightness" $level
		returns_in $((wait_ms / 1000 + 1)) try_put "$CHAIN/dimmer" 255
		if [ "$(cat /tmp/returned)" != 0 ]; then
			[ -n "$is_flaky" ] || fail "a write failed on a good bus"
			continue
		fi

		if [ $level = 0 ]; then
			sim mark
			sleep_ms "$wait_ms"
			equal "$(output 2 lit_ns)" 0
		else
			between "$(output 2 switch_ons)" 1 1000000
		fi
	done
}

# With the right verdict, or where transfers are lost, with that or an error
a_scan_ends() {
	sim fault "$1" open
	returns_in $(($(frames 3000 $((2000 + 1000 * console_ms))) / 1000)) try_put "$CHAIN/scan" 1
	sim fault "$1" good
	if [ -n "$is_flaky" ] && [ "$(cat /tmp/returned)" != 0 ]; then
		holds "$CHAIN/diagnostics" "error bus"
	else
		holds /tmp/returned 0
		holds "$CHAIN/diagnostics" "fault $1"
	fi
}

a_random_scene() {
	trap 'put /proc/sys/kernel/printk_delay 0; sim calm' EXIT
	# shellcheck disable=SC2154 # from the kernel's command line
	state=$(((seed * 2 + scene) * (seed + 7919) * 104729 % 2147483648))
	time_a_frame
	draw_levels
	draw_motion
	echo "frame $frame_us us, level $level, $lit lit, blink $blink_ms ms"

	is_flaky='' console_ms=0
	steady_leds_keep_their_means
	writes_show_or_fail
	a_scan_ends 5

	draw_losses
	echo "$losses, console $console_ms ms"
	sleep 0.3
	# A frame that is lost once is sent again, and costs no light.
	[ "${losses% *} $console_ms" != "drop 0" ] || steady_leds_keep_their_means
	writes_show_or_fail
	a_scan_ends 6

	# No driver can help a key or a window that a lost transfer cuts short.
	no_line -v 'window too short\|equal keys\|but no key' "$SIM/violations"
	sim forgive
}

load_driver
for scene in 1 2; do
	on "$HOSTS" a_random_scene
done
finish
