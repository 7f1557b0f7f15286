#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [shell]: the tour of the simulated board, or a prompt on it.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

# shellcheck disable=SC2119 # with the default options
prepare_board
dir=$(mktemp -d "$BUILD/demo.XXXXXX")
trap 'rm -rf "$dir"' EXIT

if [ "${1:-}" = shell ]; then
	BOOT_TIMEOUT=0 boot "$dir" "$TOP/tools/demo/board.dts" "$TOP/tools/demo/shell.sh" quiet loglevel=1
else
	simulate "$dir" "$TOP/tools/demo/board.dts" "$TOP/tools/demo/tour.sh" quiet loglevel=1 |
		tr -d '\r' | grep -v 'reboot: Power down'
fi
[ "$(cat "$dir/status")" = 0 ] || die "the simulated board stopped early"
