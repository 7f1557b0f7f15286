# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Stops and failures on the Pi's own drivers.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

prepare_pi
for overlay in stp16dp05 stp16dp05-gpio; do
	wire_as_shipped $overlay $overlay 2 scan_interval=0
	test_on_pi $overlay "$TOP/tools/tests/board/stops.sh" seed="${SEED:-1}"
done
