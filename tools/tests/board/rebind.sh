# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

a_thousand_rounds() {
	for _ in $(seq 1000); do
		put "$LED-1/brightness" 40
		unbind
		bind
	done
	holds "$CHAIN/diagnostics" ok
	unbind
	shines ""
}

load_driver
on "pi gpio" a_thousand_rounds
finish
