# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Records the pins for leds/sigrok.sh.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

set -e
load_driver
for host in pi gpio; do
	use $host
	sim trace
	set_led 0 255
	set_led 17 255
	set_led 31 255
	set_led 0 0
	cat "$SIM/trace.vcd" >/host/$host.vcd
done
