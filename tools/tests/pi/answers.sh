# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A write shows, and soon, whatever came before it.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

prepare_pi
wire_as_shipped 2-chips stp16dp05 2 scan_interval=0
test_on_pi 2-chips "$TOP/tools/tests/pi/guest/answers.sh" seed="${SEED:-1}"
