# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Loads the modules that build/embedded.sh has installed, and weighs a chain of $chips.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

lights_and_detects() {
	insmod "/host/$1.ko"
	use stp16dp05
	set_led 3 255
	shines 3
	scan_gives ok
	cat /sys/module/leds_stp16dp05/coresize >/host/loaded
	rmmod leds_stp16dp05
}

# The kernel's allocations and stacks, less what is free in the slabs. slub_debug counts that exactly.
bytes_in_use() {
	sleep 1
	awk 'FILENAME ~ /slabinfo/ && FNR > 2 { bytes += $2 * $4; whole += $15 * $6 * 4096 }
		/^(Slab|KernelStack):/ { bytes += $2 * 1024 }
		END { printf "%d\n", bytes - whole }' /proc/slabinfo /proc/meminfo
}

weigh_the_chain() {
	insmod /host/buildroot.ko
	use stp16dp05
	unbind
	unbound=$(bytes_in_use)
	bind
	bound=$(bytes_in_use)
	echo $((bound - unbound)) >"/host/bytes-${chips:?}"
}

check "Yocto's module works" lights_and_detects yocto
check "Buildroot's module works" lights_and_detects buildroot
check "the chain is weighed" weigh_the_chain
finish
