# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# This system's Python and bash write frames on the simulated board.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

bring_python
bring /usr/bin/{dirname,tr} /bin/{bash,dd,grep}

split_manual pi
cp "$MANUAL"/usage-*.python root/manual.py
sed 's/sudo //' "$(block usage dashes)" >root/manual.sh
{
	cat "$TEST_DIR/lib/boards.dts"
	cat <<-'SOURCE'
		PI_BOARD(long, 64)
		PI_BOARD(named, 1)
		&named_chain { led@0 { reg = <0>; label = "door"; }; };
	SOURCE
} >board.dts
test_on_board "$PWD" board.dts "$TEST_DIR/leds/programs.guest.sh"
rm -r root
