# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2016 # the cases are for another shell
# A broken command fails its case, wherever it stands, in the shells of the host and the board.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# verdict_is pass|FAIL SHELL CASE
verdict_is() {
	rm -f inner
	# shellcheck disable=SC2086 # a command and its argument
	RESULTS=$PWD/inner $2 -c ". '$TEST_DIR/lib/harness.sh'
		crash() { sh -c 'kill -SEGV \$\$'; }
		crash_and_go_on() { crash; echo; }
		body() { $3; }
		check it body"
	equal "$(cat inner)" "$1 it"
}

# status_after_losing LINES STATUS: so many are missing from the end of what the Pi board sent.
status_after_losing() {
	mkdir -p sent board
	echo 0 >sent/status
	seq 50000 >sent/results
	{ echo begin-base64 && tar -C sent -cz status results | base64 && echo ====; } |
		head -n -"$1" >board/serial
	unpack_serial board
	equal "$(cat board/status)" "$2"
}

only_a_failed_group_shows_its_reason() {
	local wanted

	for wanted in 1 2; do
		mkdir wants-$wanted
		RESULTS=wants-$wanted/results bash -c ". '$TEST_DIR/lib/harness.sh'
			check first equal 1 $wanted; check second seq 50" >wants-$wanted/log 2>&1
	done
	matches "$(show_reasons wants-*/results)" "In wants-2/log:?failed: got '1', expected '2'*"
}

GOOD=(
	'equal a a; between 2 1 3; matches abc "a*"'
	'silent echo'
	'echo a | no_line b'
	'exits 3 sh -c "exit 3"'
	'refused oops fail oops'
	'equal "$(crash || echo a)" a'
)

BROKEN=(
	'crash; true'
	'crash | cat'
	'equal "$(crash)" ""'
	'equal "$(crash)" "$(crash)"'
	'matches "$(crash)" "*"'
	'between "$(crash)" 0 1'
	'silent crash'
	'silent crash_and_go_on'
	'silent echo a'
	'no_line a /nowhere'
	'echo a | no_line a'
	'crash | no_line a'
	'exits 1 crash'
	'refused "" crash'
	'refused oops crash'
	'refused oops echo oops'
	'equal "a$(equal b c)" a'
	'equal b c & wait'
)

BROKEN_IN_BASH=(
	'equal "$(echo a; crash)" a'
	'equal "$(crash | wc -l)" 0'
	'for word in $(crash); do false; done'
	'cat <(crash)'
)

need_packages busybox-static
ulimit -c 0
for shell in bash "busybox sh"; do
	for case in "${GOOD[@]}"; do
		check "$shell passes: $case" verdict_is pass "$shell" "$case"
	done
	for case in "${BROKEN[@]}"; do
		check "$shell fails: $case" verdict_is FAIL "$shell" "$case"
	done
done
for case in "${BROKEN_IN_BASH[@]}"; do
	check "bash fails: $case" verdict_is FAIL bash "$case"
done
check "only a failed group shows its reason" only_a_failed_group_shows_its_reason
check "the Pi board's files come back" status_after_losing 0 0
check "a board whose results are cut short fails" status_after_losing 100 "cut short"
