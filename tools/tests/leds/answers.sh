# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A write shows, and soon, whatever came before it.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
wire_as_shipped scenes stp16dp05 2 scan_interval=0
test_on_pi scenes "$TEST_DIR/leds/answers.guest.sh"

for chips in 2 64; do
	wire_as_shipped $chips-chips stp16dp05 $chips scan_interval=0
	test_on_pi $chips-chips "$TEST_DIR/leds/history.guest.sh" seed="${SEED:-4}" histories=5
done
