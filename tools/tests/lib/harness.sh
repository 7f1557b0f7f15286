# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Cases and assertions, for bash on the host and busybox on the board. Results go to
# $RESULTS, one line each: "pass NAME", "FAIL NAME" or "skip NAME: REASON".

# A subshell, as in $(...) or in the background, cannot end its case. So a failure leaves a file.
note_failure() {
	echo "failed: $*" >&2
	echo "$*" >>"${FAILURES:-/dev/null}"
}

fail() {
	note_failure "$@"
	exit 1
}

# shellcheck disable=SC3040,SC3041,SC3047,SC3028 # both shells have pipefail, and bash the rest
stop_at_errors() {
	set -e -o pipefail
	if [ -n "${BASH_VERSION:-}" ]; then
		set -E
		trap 'note_failure "status $? from $BASH_COMMAND"' ERR
	fi
}

# check NAME COMMAND...: one case, which ends at its first failing command. Within $(...),
# bash notices one too. Busybox does not, so what tests call there must use "|| fail".
check() {
	check_name=$1
	shift
	echo "=== $check_name"
	check_count=$((${check_count:-0} + 1))
	check_failures=$RESULTS.failures-$check_count

	# Not "(...) || ...", under which the shell ignores set -e.
	set +e
	(
		FAILURES=$check_failures
		stop_at_errors
		"$@"
	)
	check_status=$?

	if [ $check_status = 0 ] && [ ! -e "$check_failures" ]; then
		echo "pass $check_name"
	else
		echo "FAIL $check_name"
	fi >>"$RESULTS"
	rm -f "$check_failures"
}

skip() {
	echo "skip $1: $2" >>"$RESULTS"
}

# equal ACTUAL EXPECTED
equal() {
	[ -n "$2" ] || fail "got '$1'; a broken command prints nothing too, so use silent or no_line"
	[ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# matches ACTUAL PATTERN
matches() {
	[ -n "$1" ] || fail "got nothing, expected '$2'"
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

# silent COMMAND...: it succeeds, and prints no more than empty lines.
silent() {
	set +e
	silent_output=$(
		set -e
		"$@" 2>&1
	)
	silent_status=$?
	set -e

	[ $silent_status = 0 ] || fail "'$*' ended with status $silent_status: $silent_output"
	[ -z "$silent_output" ] || fail "'$*' printed: $silent_output"
}

# exits STATUS COMMAND...
exits() {
	exits_expected=$1
	exits_status=0
	shift
	"$@" || exits_status=$?
	[ $exits_status = "$exits_expected" ] ||
		fail "'$*' ended with status $exits_status, not $exits_expected"
}

# no_line GREP-ARGUMENTS...: grep reads it all, and finds nothing.
no_line() {
	exits 1 grep "$@"
}

# refused MESSAGE COMMAND...: it fails, and says MESSAGE.
refused() {
	refusal=${1:?any broken command is refused, so name the message}
	shift
	refused_output=$(FAILURES='' && "$@" 2>&1) && fail "'$*' succeeded"
	matches "$refused_output" "*$refusal*"
}
