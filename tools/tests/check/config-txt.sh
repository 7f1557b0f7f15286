# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the check says of config.txt and the device tree. The tests are in config-txt/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

[ -n "${PI_DTBS:-}" ] || skip "the Pi's own trees" "set PI_DTBS to a directory of Raspberry Pi device trees"

run_pytest check/config-txt
