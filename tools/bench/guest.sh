# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# On the board. The kernel's command line gives $host_khz.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

# Live slab objects, allocations too large for a slab, and threads' stacks
bytes_in_use() {
	sleep 1
	for cache in /sys/kernel/slab/*/shrink; do
		echo 1 >"$cache"
	done
	awk 'FILENAME ~ /slabinfo/ && FNR > 2 { bytes += $2 * $4 - $15 * $6 * 4096 }
		/^(Slab|KernelStack):/ { bytes += $2 * 1024 }
		END { print bytes }' /proc/slabinfo /proc/meminfo
}

# memory CHIPS DRIVER COMMAND...: what the command frees
memory() {
	chips=$1 driver=$2
	shift 2
	before=$(bytes_in_use)
	"$@"
	bytes=$((before - $(bytes_in_use)))
	echo "BENCH memory|$chips|$driver|$((bytes / 1024))|$((bytes / chips / 16))"
}

unbind_peer() {
	put /sys/bus/platform/drivers/leds-gpio/unbind "leds-$LABEL"
	put "$CHAIN/driver/unbind" "${CHAIN##*/}"
}

set -e
load_driver
for n in 1 4 64; do
	use ours$n
	memory $n "this driver" unbind
	use peer$n
	memory $n gpio-74x164 unbind_peer
done

insmod /lib/stp16-rig.ko
# shellcheck disable=SC2154
insmod /lib/stp16-bench.ko host_khz="$host_khz"
