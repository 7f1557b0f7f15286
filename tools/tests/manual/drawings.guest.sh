# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Records a scan of one healthy chip, and one with OUT3 open, for manual/drawings.sh.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

set -e
load_driver
use single
put "$LED-0/brightness" 255
put "$CHAIN/scan" 1
cat "$LAST_SCAN" >/host/last_scan

set_led 0 0
sim fault 3 open
sim trace
put "$CHAIN/scan" 1
cat "$SIM/trace.vcd" >/host/scan.vcd
