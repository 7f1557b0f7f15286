# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# This system's Python and bash write frames on the simulated board.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_packages python3
mkdir -p root/sys
bring /usr/bin/python3 /bin/bash
cp -r --parents "$(/usr/bin/python3 -c 'import os; print(os.path.dirname(os.__file__))')" root

split_manual pi
sed s/stp16dp05::/single::/ "$MANUAL"/usage-*.python >root/manual.py
test_on_board "$PWD" "$TEST_DIR/lib/boards.dts" "$TEST_DIR/leds/programs.guest.sh"
rm -r root
