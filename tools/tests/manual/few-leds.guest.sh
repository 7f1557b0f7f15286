# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlay's parameter leds=4.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

only_four_exist() {
	equal "$(cd "$CHAIN/leds" && echo *)" "$(seq -s ' ' 0 3 | sed "s/[0-3]/$LABEL::indicator-&/g")"
	sim fault 4 open
	sim mark
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" ok
	equal "$(state shone)" 0-3
}

load_driver
on "$HOSTS" only_four_exist
finish
