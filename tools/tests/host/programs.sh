# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# This system's Python and bash write frames on the simulated board.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

need_packages python3
mkdir -p root/sys
bring /usr/bin/python3 /bin/bash
cp -r --parents "$(/usr/bin/python3 -c 'import os; print(os.path.dirname(os.__file__))')" root

sed -n '/^   import /,/^$/s/^   //p' "$TOP/Documentation/leds/stp16dp05/usage.rst" >root/manual.py
test_on_board "$PWD" "$SCENES/boards.dts" "$SCENES/programs.sh"
rm -r root
