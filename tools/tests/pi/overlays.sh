# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The board's shell tests, on both shipped overlays and the Pi's own drivers.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

prepare_pi
for overlay in stp16dp05 stp16dp05-gpio; do
	for script in leds scan lifetime; do
		wire_as_shipped "$overlay-$script" $overlay 2 scan_interval=0
		test_on_pi "$overlay-$script" "$TOP/tools/tests/board/$script.sh"
	done
done
