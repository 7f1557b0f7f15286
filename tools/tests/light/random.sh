# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Seeded random boards: the CPU's speed, the host, the bus's speed and the chain's length.
# $ROUNDS of them, from $SEED on. The guest draws the rest.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

HOSTS=(dma interrupt polling gpio)

# draw_from WORD...: one of them, in $drawn
draw_from() {
	shift $((RANDOM % $#))
	drawn=$1
}

try_board() {
	local seed=$1 host=${HOSTS[$1 % ${#HOSTS[@]}]} overlay=stp16dp05 ns chips khz name

	RANDOM=$seed
	draw_from 1 2 4 8
	ns=$drawn
	draw_from 100 250 1000 1600 2500 4000 10000 20000 30000
	khz=$drawn
	draw_from 1 2 4 8 16 32 48 64 $((1 + RANDOM % 64))
	chips=$drawn

	# A shorter chain goes by interrupt.
	[ "$host" != dma ] || chips=$((48 + RANDOM % 17))
	[ "$host" != gpio ] || overlay=stp16dp05-gpio

	name=seed-$seed-$host-$chips-chips-$khz-khz-$ns-ns
	one_timed_cpu "$ns"
	wire_as_shipped "$name" $overlay "$chips" scan_interval=0 speed="$khz"000
	test_on_pi "$name" "$TEST_DIR/light/random.guest.sh" seed="$seed" spi_by="$host"
}

prepare_pi
for seed in $(seq "${SEED:-1}" $((${SEED:-1} + ${ROUNDS:-4} - 1))); do
	try_board "$seed"
done
