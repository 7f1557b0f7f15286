# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Some of the UML board's scripts, on the shipped overlays and the Pi's own drivers.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

prepare_pi
for overlay in stp16dp05 stp16dp05-gpio; do
	for group in leds/sysfs diagnostics/scan stops/lifetime; do
		wire_as_shipped "$overlay-${group#*/}" $overlay 2 scan_interval=0
		test_on_pi "$overlay-${group#*/}" "$TEST_DIR/$group.guest.sh"
	done
done
for group in leds/flash leds/lamps; do
	wire_as_shipped "${group#*/}" stp16dp05 2 scan_interval=0
	test_on_pi "${group#*/}" "$TEST_DIR/$group.guest.sh"
done
