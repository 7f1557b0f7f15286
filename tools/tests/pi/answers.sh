# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A write shows, and soon, whatever came before it.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

prepare_pi
wire_as_shipped scenes stp16dp05 2 scan_interval=0
test_on_pi scenes "$TOP/tools/tests/pi/guest/answers.sh"

for chips in 2 64; do
	wire_as_shipped $chips-chips stp16dp05 $chips scan_interval=0
	test_on_pi $chips-chips "$TOP/tools/tests/board/history.sh" seed="${SEED:-4}" histories=5
done
