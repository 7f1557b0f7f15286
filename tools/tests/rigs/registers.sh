# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A program on User-Mode Linux keeps its vector registers, on this CPU and on one with AMX.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# try NAME [LIBRARY]: with that one preloaded
try() {
	mkdir "$1"
	gcc -static -pthread -O2 -Wall -o "$1/registers" "$TEST_DIR/rigs/registers.c"
	LD_PRELOAD=${2:-} test_on_board "$PWD/$1" "$TEST_DIR/lib/boards.dts" \
		"$TEST_DIR/rigs/registers.guest.sh"
	sed "s|^[a-zA-Z]* |&$1: |" "$1/results" >>"$RESULTS"
}

try this-cpu
# That variable takes no path with a space.
library=$(mktemp)
trap 'rm "$library"' EXIT
gcc -shared -fPIC -O2 -Wall -o "$library" "$TEST_DIR/rigs/amx.c"
try amx "$library"
