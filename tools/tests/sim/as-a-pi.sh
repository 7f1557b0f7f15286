# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulator's chain has the names, files and contents that the overlay gives on the Pi board.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

both_list_the_same() {
	make -sf "$TOP/Makefile" sim CHIPS=3 RUN="sh '$TEST_DIR/sim/as-a-pi.guest.sh'" >simulator
	between "$(wc -l <simulator)" 250 1000
	diff pi/listing simulator
}

prepare_pi
wire_as_shipped pi stp16dp05 3
{
	echo "exec >/host/listing; insmod /lib/leds-stp16dp05.ko"
	cat "$TEST_DIR/sim/as-a-pi.guest.sh"
} >script
boot_pi pi script
check "both list the same" both_list_the_same
