# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Steady light on a busy Pi.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

prepare_pi
wire_as_shipped stp16dp05 stp16dp05 2 scan_interval=0
test_on_pi stp16dp05 "$TOP/tools/tests/pi/guest/steady.sh"
