# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Records a scan of one chip with OUT3 open, for host/waveform.sh.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

set -e
load_driver
use single
sim fault 3 open
sim trace
put "$CHAIN/scan" 1
cat "$SIM/trace.vcd" >/host/scan.vcd
