# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Steady light on a busy Pi.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
for chips in 2 8 64; do
	wire_as_shipped $chips-chips stp16dp05 $chips scan_interval=0
	test_on_pi $chips-chips "$TEST_DIR/light/steady.guest.sh" chips=$chips
done
