# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A user without root pastes the manual's commands. The kernel's command line names the $cases,
# and gives the $version.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh
# shellcheck source=tools/tests/lib/manual.sh
. /lib/manual.sh

MANUAL=/host/manual

# follow PAGE TEXT: bash goes on after a failure to the left of "&&", but that says something.
follow() {
	pastes pi "$@"
	is_empty /tmp/errors
}

page() {
	follow raspberry-pi "$1"
}

edits_config_txt() {
	page "tee -a"
	page reboot
	ls /tmp/rebooted
	cp /boot/firmware/config.txt /host
}

readme() {
	follow README brightness
	equal "$(tail -n 1 /tmp/output)" ok
	shines 0
	gives 0 128
}

first_light() {
	is_dark
	# Only here, since each run of it takes seconds on this board
	chmod +x /usr/bin/python3
	page stp16dp05-check
	chmod -x /usr/bin/python3
	no_line -v '^ok\|^  ' /tmp/output
	matches "$(cat /tmp/output)" "*chip 0  $(seq 16 | sed 's/.*/  o/' | tr -d '\n')*"

	page "echo 255"
	shines 0
	gives 0 255
	page "echo 10"
	watch_for 0.5
	gives 0 10
	gives 15 255

	put "$CHAIN/scan_interval_ms" 0
	sim mark
	page --walk
	equal "$(state shone)" 0-15
}

break_an_led() {
	page "echo 10"
	sim fault 0 open
	page "diagnostics fault"
	sim fault 0 good
	sim fault 15 short-supply
	page diagnostics
	sim fault 15 good
	page sleep
	is_dark
}

version_and_report() {
	page /version
	holds /tmp/output "${version:?}"
	page --report
	matches "$(cat /tmp/output)" "*driver version: $version loaded*last scan*after window:*"
}

usage() {
	follow usage heartbeat
	watch_for 3
	between "$(output 3 blinks)" 4 10
	holds "$CHAIN/dimmer" 128
	follow usage "echo 0"
	is_dark

	follow usage flash
	watch_for 1
	equal "$(state shone)" 3-4
	between "$(state latches)" 4 5
	set_led 3 0
	set_led 4 0
	sim mark
	follow usage lamp_test
	between "$(($(output 3 lit_ns) - $(output 15 lit_ns)))" 900000000 1500000000
	is_dark

	set_led 5 255
	follow usage dashes
	watch_for 0.5
	equal "$(state shone)" 0-2,5
	gives 0 255
	gives 1 128
	gives 2 16

	for n in 3 7 8; do
		sim fault $n open
	done
	put "$CHAIN/scan" 1
	follow usage diagnostics
	follow usage scan_ignore
	holds "$CHAIN/diagnostics" ok
	follow usage scan_outputs
	sim mark
	put "$CHAIN/scan" 1
	equal "$(state shone)" 0-2,5
}

become_a_pi
[ ! -e /usr/bin/python3 ] || chmod -x /usr/bin/python3
load_driver
# shellcheck disable=SC2154
if [ "$cases" = edits_config_txt ]; then
	check "$cases" "$cases"
else
	# shellcheck disable=SC2046 # a list
	on stp16dp05 $(echo "$cases" | tr , ' ')
fi
finish
