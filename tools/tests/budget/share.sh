# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The driver's share of a Pi's only CPU, on short and long chains.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
# On spi-gpio, 41 chips are the most whose step of a scan takes under 6 ms.
for chain in stp16dp05:2 stp16dp05:64 stp16dp05-gpio:16 stp16dp05-gpio:41 stp16dp05-gpio:64; do
	wire_as_shipped "${chain/:/-}" "${chain%:*}" "${chain#*:}" scan_interval=0
	test_on_pi "${chain/:/-}" "$TEST_DIR/budget/share.guest.sh" chain=$chain \
		spi_by=interrupt
done
