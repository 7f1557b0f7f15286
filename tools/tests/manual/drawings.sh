# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's drawings and last_scan are up to date. If they change, copy them from here.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# The times in grey differ a little between kernels.
shapes() {
	grep -v '#666' "$1"
}

manual_shows_the_real_scan() {
	/usr/bin/python3 "$TOP/tools/manual/waveform.py" <scan.vcd >scan.svg
	diff <(shapes scan.svg) <(shapes "$TOP/Documentation/leds/stp16dp05/scan.svg")
}

manual_shows_a_real_last_scan() {
	sed -n '/^   survey/,/^   verdict/ { s/^   //; s/ *(.)$//; p }' \
		"$TOP/Documentation/leds/stp16dp05/internals.rst" | diff - last_scan
}

# manual_draws_its_table CHIPS
manual_draws_its_table() {
	local pages=$TOP/Documentation/leds/stp16dp05

	/usr/bin/python3 "$TOP/tools/manual/wiring.py" "$1" <"$pages/raspberry-pi.rst" >"wiring-$1.svg"
	diff "wiring-$1.svg" "$pages"
}

need_packages python3
check "the manual draws its table for one chip" manual_draws_its_table 1
check "the manual draws its table for two chips" manual_draws_its_table 2
test_on_board "$PWD" "$TEST_DIR/lib/boards.dts" "$TEST_DIR/manual/drawings.guest.sh"
check "the manual shows the real scan" manual_shows_the_real_scan
check "the manual shows a real last_scan" manual_shows_a_real_last_scan
