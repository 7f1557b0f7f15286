# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Everything at once on two CPUs. The kernel's command line gives $seed and $rounds.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# What the actors must have done, each at least once in a round
DEEDS="brightness multi_intensity frame trigger dimmer scan_outputs scan_interval_ms scan read bind"
DEEDS="$DEEDS lamp_test"

did() {
	echo >>"/tmp/deeds/$1"
}

# write FILE TEXT: the files come and go, so a write may fail. Only one that works is counted.
write() {
	! try_put "$1" "$2" || did "${1##*/}"
}

# Few LEDs, so that the actors meet
draw_led() {
	draw 6
	led=$LED-$drawn
}

writer() {
	draw_led
	draw_from 0 0 255 255 128 16
	write "$led/brightness" "$drawn"
}

mixer() {
	draw_from "255 0 0" "10 200 90" "255 255 255"
	write "$LED-29/multi_intensity" "$drawn"
	draw_from 0 100 255
	write "$LED-29/brightness" "$drawn"
}

framer() {
	frame=
	for _ in 1 2 3 4 5 6 7 8; do
		draw_from 00000000 ffffffff ff00--80 --------
		frame=$frame$drawn
	done
	write "$CHAIN/frame" "$frame"
}

reader() {
	draw_led
	draw_from "$led/brightness" "$led/fault" "$CHAIN/frame" "$CHAIN/diagnostics"
	! read -r _ <"$drawn" || did read
}

triggerer() {
	draw_led
	draw_from none timer heartbeat default-on "$LABEL-fault" "$LABEL-flash" "$LABEL-flash-slow"
	write "$led/trigger" "$drawn"
	write "$led/delay_on" 4
	write "$led/delay_off" 4
}

dimmer() {
	draw_from 0 64 255 255
	write "$CHAIN/dimmer" "$drawn"
	draw_from "" "" all "only 2" 1-4
	write "$CHAIN/lamp_test" "$drawn"
	usleep 5000
}

scanner() {
	draw_from good open
	sim fault 3 "$drawn"
	draw_from all lit
	write "$CHAIN/scan_outputs" "$drawn"
	draw_from 0 100
	write "$CHAIN/scan_interval_ms" "$drawn"
	write "$CHAIN/scan" 1
}

rebinder() {
	draw 1000
	usleep $((300000 + drawn * 1000))
	[ -e /tmp/storm ] || return 0
	unbind
	bind
	did bind
}

act() {
	while [ -e /tmp/storm ]; do
		"$1"
	done 2>/dev/null
}

all_is_done() {
	for deed in $DEEDS; do
		[ -e "/tmp/deeds/$deed" ] || return 1
	done
	[ "$(cat /tmp/deeds/brightness /tmp/deeds/frame | wc -l)" -ge 20 ]
}

# shows_what_sysfs_says: in real time, so a level is good to a quarter of full light.
shows_what_sysfs_says() {
	watch_for 1
	cp "$SIM/outputs" /tmp/outputs
	read -r mix <"$LED-29/brightness"
	read -r red green blue <"$LED-29/multi_intensity"
	{
		for n in $(seq 0 28); do
			cat "$LED-$n/brightness"
		done
		for colour in "$red" "$green" "$blue"; do
			echo $(((mix * colour + 127) / 255))
		done
	} >/tmp/levels
	holds "$CHAIN/frame" "$(xargs printf %02x </tmp/levels)"
	has_slices || sed -i "/^0$/!s/.*/$(sort -n /tmp/levels | tail -n 1)/" /tmp/levels
	read -r dimmer <"$CHAIN/dimmer"
	# shellcheck disable=SC2016 # for awk
	silent awk -v dimmer="$dimmer" '
		NR == FNR { wanted[NR - 1] = $1 * dimmer * 1000000 / 65025; next }
		FNR > 1 && (!$5 != !wanted[$1] || $4 > wanted[$1] + 250000 || $4 < wanted[$1] - 250000) {
			print "output", $1, "gives", $4, "ppm, not", wanted[$1]
		}' /tmp/levels /tmp/outputs
	equal "$(state mode)" normal
}

storm() {
	rm -rf /tmp/deeds
	mkdir /tmp/deeds
	touch /tmp/storm
	# shellcheck disable=SC2154
	state=$((seed * 1000 + round * 20))
	for actor in writer writer mixer framer framer reader triggerer dimmer scanner rebinder; do
		state=$((state + 1))
		act $actor &
	done

	# This runs in real time, so a slow machine gets longer.
	for _ in $(seq 10); do
		sleep 4
		! all_is_done || break
	done
	rm /tmp/storm
	wait
	wc -l /tmp/deeds/* | xargs
	all_is_done || fail "too few writes have worked"

	# Only what would go on changing is stopped.
	put "$CHAIN/scan_interval_ms" 0
	put "$CHAIN/lamp_test" ""
	sim fault 3 good
	for n in 0 1 2 3 4 5; do
		! grep -q "\[\(timer\|heartbeat\|$LABEL-flash\)" "$LED-$n/trigger" ||
			put "$LED-$n/trigger" none
	done

	# A stall of the host counts as the driver's CPU time, and can hold a write back for a second.
	sleep 1
	shows_what_sysfs_says
}

check "two CPUs run" equal "$(nproc)" 2
load_driver
# shellcheck disable=SC2154
for round in $(seq "$rounds"); do
	check "seed $seed, round $round" on_fresh_chain "$HOSTS" storm
done
finish
