# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For sim/as-a-pi.sh: prints what a program can know of the chain.

export LC_ALL=C
cd /sys/bus/spi/drivers/leds-stp16dp05/spi0.0 || exit

basename "$(readlink of_node)"
od -An -tx1 of_node/spi-max-frequency of_node/st,chain-length
echo /sys/class/leds/*
grep -o 'stp16dp05[a-z-]*' leds/*-0/trigger

# The others are the kernel's own, or change.
for file in * leds/*/*; do
	case ${file##*/} in
	scan | scan_count | trigger) echo "$file" ;;
	uevent) ;;
	*) [ ! -f "$file" ] || echo "$file: $(cat "$file")" ;;
	esac
done
