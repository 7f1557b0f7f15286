# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlay's parameter leds=3.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

only_three_exist() {
	equal "$(cd "$CHAIN/leds" && echo *)" "$LABEL::indicator-0 $LABEL::indicator-1 $LABEL::indicator-2"
	sim fault 3 open
	sim mark
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" ok
	equal "$(state shone)" 0-2
}

load_driver
on "$HOSTS" only_three_exist
finish
