# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Cases and assertions, for the host and the board. Results go to $RESULTS, one
# line each: "pass NAME", "FAIL NAME" or "skip NAME: REASON".

# check NAME COMMAND...: one case, which ends at its first failing command.
check() {
	check_name=$1
	shift
	echo "=== $check_name"
	set +e
	(
		set -e
		"$@"
	)
	# Not "if (...)", under which the shell ignores set -e.
	case $? in
	0) echo "pass $check_name" ;;
	*) echo "FAIL $check_name" ;;
	esac >>"$RESULTS"
}

skip() {
	echo "skip $1: $2" >>"$RESULTS"
}

fail() {
	echo "failed: $*" >&2
	exit 1
}

# equal ACTUAL EXPECTED
equal() {
	[ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# matches ACTUAL PATTERN
matches() {
	# shellcheck disable=SC2254 # it is a pattern
	case $1 in
	$2) ;;
	*) fail "got '$1', expected '$2'" ;;
	esac
}

# between ACTUAL LOW HIGH
between() {
	if ! { [ "$1" -ge "$2" ] && [ "$1" -le "$3" ]; }; then
		fail "got '$1', expected $2 to $3"
	fi
}

# silent COMMAND...: it succeeds, and says nothing.
silent() {
	silent_output=$("$@" 2>&1) || fail "$silent_output"
	equal "$silent_output" ""
}

# refused MESSAGE COMMAND...: it fails, and says MESSAGE.
refused() {
	refusal=$1
	shift
	refused_output=$("$@" 2>&1) && fail "'$*' succeeded"
	matches "$refused_output" "*$refusal*"
}
