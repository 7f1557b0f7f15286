# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the check says of config.txt and the device tree. The tests are in config-txt/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_packages device-tree-compiler python3-libfdt python3-pytest
[ -n "${PI_DTBS:-}" ] || skip "the Pi's own trees" "set PI_DTBS to a directory of Raspberry Pi device trees"

# A test that has failed is in the results already. Any other failure must count too.
/usr/bin/python3 -B -m pytest -p no:cacheprovider --basetemp=pis "$TEST_DIR/check/config-txt" ||
	grep -q ^FAIL "$RESULTS"
