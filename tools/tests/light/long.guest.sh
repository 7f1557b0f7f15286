# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Mixed levels on a long chain. The kernel's command line says $what to test.

# shellcheck source=tools/tests/lib/scenes.sh
. /lib/scenes.sh

# is_true TENTHS MS: within that many tenths of a level, and level 1 is dark no longer.
# That comes from the meter, which stops at the first look: each look holds the slices up.
is_true() {
	settled_levels busy 1.5
	between "$(worst_of_many | tr -d .)" 1 "$1"
	between "$(worst_mean | tr -d .)" 0 10
	between "$(most darks 0)" 1 "$2"000000
}

# Level 1 pays for a slice that the load holds up: 14 us keep it dark for one more cycle
# of 3.6 ms. That makes three to six cycles in all, by chance.
light_of_16_chips_is_true() {
	is_true 55 30
}

light_of_64_chips_is_true() {
	# A busy kernel now and then puts a tasklet off for a whole tick, which no driver can help.
	put "$MODEL/dma_tasklet" 0

	# Level 1 needs 255 times as long to pay for the shortest slice, which is a frame.
	# shellcheck disable=SC2154
	case $mhz-by-$spi_by in
	4-*) is_true 100 110 ;;
	30-by-interrupt) is_true 110 50 ;; # from 8.5 to 10.1 levels, by chance
	*) is_true 100 50 ;;
	esac
}

# Whole slots are over 4 ms long on these 16 chips.
a_dim_led_gets_short_slices() {
	five_levels idle 3
	between "$(most stands 0)" 500000 2500000
}

# A step takes 2 ms here, and the slices go on at once after it.
a_scan_holds_up_no_slice() {
	five_levels scan_loop 2
	within 1000000 3000000 gaps 4
}

# A dim LED stands no more than $longer_ms longer in scans than between them. If it misses its turn,
# it stands twice as long in the next cycle. That is rare, so 3 of 30 stretches of time may show it.
a_scan_leaves_no_dim_led_lit() {
	five_levels idle 3
	between_scans=$(most stands 0)
	sim mark
	longer=0
	for _ in $(seq 30); do
		(measure scan_loop 3)
		in_scans=$(most stands 0)
		between "$in_scans" 1000000 $((2 * between_scans + 4000000))
		# shellcheck disable=SC2154
		[ "$in_scans" -le $((between_scans + longer_ms * 1000000)) ] || longer=$((longer + 1))
	done
	between $longer 0 3
	between "$(state windows)" 180 30000
}

# Which way spi-bcm2835 sent them, by its own counts
ways_of_transfers() {
	cd /sys/kernel/debug/spi-bcm2835-*
	grep -vx 0 count_transfer_dma count_transfer_irq count_transfer_polling |
		sed 's/count_transfer_\(.*\):.*/\1/' | xargs
}

frames_go_the_chosen_way() {
	put "$LED-0/brightness" 255
	put "$LED-1023/brightness" 255
	shines 0,1023
	case ${spi_by:-dma} in
	dma) matches "$(ways_of_transfers)" "dma*" ;;
	interrupt) matches "$(ways_of_transfers)" "irq*" ;;
	polling) equal "$(ways_of_transfers)" polling ;;
	esac
}

# takes_of_the_bus LOW HIGH: in per cent, since the mark
takes_of_the_bus() {
	between "$(awk '{ ns[$1] = $2 } END { printf "%d", 100 * ns["bus_ns"] / ns["elapsed_ns"] }' \
		"$SIM/state")" "$1" "$2"
}

slices_use_their_own_bus() {
	settled_levels idle 0.5
	takes_of_the_bus 50 100
}

slices_leave_a_shared_bus_to_others() {
	settled_levels idle 0.5
	takes_of_the_bus 10 25

	# Few levels make the slot short, which must not last when many follow.
	many=$(cat "$CHAIN/frame")
	put "$CHAIN/frame" "80ff$(tr -c '\n' 0 <"$CHAIN/frame" | cut -c 5-)"
	sleep 0.5
	put "$CHAIN/frame" "$many"
	sim mark
	sleep 0.1
	takes_of_the_bus 10 27
}

load_driver
# shellcheck disable=SC2154
on "$HOSTS" "$what"
finish
