# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's waveform and last_scan are real. If they change, copy them from here.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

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

need_packages python3
test_on_board "$PWD" "$SCENES/boards.dts" "$SCENES/scan.sh"
check "the manual shows the real scan" manual_shows_the_real_scan
check "the manual shows a real last_scan" manual_shows_a_real_last_scan
