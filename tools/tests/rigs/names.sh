# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The names that TESTS= takes, and that no test is left without one.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# groups [NAME...]: those that would run
groups() {
	"$TEST_DIR/run.sh" --list all "$@"
}

features() {
	find "$TEST_DIR" -mindepth 1 -maxdepth 1 -type d ! -name lib -printf '%f\n'
}

every_former_name_runs_a_group() {
	local former group

	groups >all
	grep -v '^#' "$TEST_DIR/former-names" >names
	while read -r former group; do
		equal "$(groups "$former")" "$group"
		grep -x "$group" all
	done <names
}

every_group_belongs_to_a_feature() {
	# shellcheck disable=SC2046 # a list
	equal "$(groups $(features) | sort)" "$(groups | grep -v ^sample/ | sort)"
}

# By a group of its own, or from another script
every_guest_script_runs() {
	local file

	for file in "$TEST_DIR"/*/*.guest.sh; do
		[ -e "${file%.guest.sh}.dts" ] || grep -rlF "${file#"$TEST_DIR"}" "$TEST_DIR"
	done
}

the_manual_lists_every_group() {
	local group

	for group in $(groups | grep -v '^sample/\|^plain/.*\.'); do
		grep -F "\`\`$group\`\`" "$TOP/Documentation/leds/stp16dp05/testing.rst" ||
			fail "testing.rst lacks $group"
	done
}

check "every former name runs a group" every_former_name_runs_a_group
check "every group belongs to a feature" every_group_belongs_to_a_feature
check "every guest script runs" every_guest_script_runs
check "the manual lists every group" the_manual_lists_every_group
check "a group that is named twice runs once" equal "$(groups board/scan diagnostics/scan)" diagnostics/scan
check "an unknown name is refused" refused "no test 'ligth'*light/steady" groups ligth
