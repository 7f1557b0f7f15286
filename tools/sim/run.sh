#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make sim". Its settings are in the environment.

set -e
here=$(cd "$(dirname "$0")" && pwd)

# "make -C" has left the folder from which it was called, and only the caller's PWD tells of it.
if [ -n "${SIM_GOALS:-}" ] && grep -qzE '^(-[a-zA-Z]*C|--dir)' "/proc/$PPID/cmdline"; then
	if [ -z "$SIM_CALLER" ]; then
		echo "error: without PWD, \"make -C\" loses your folder; use \"make -f CLONE/Makefile\"" >&2
		exit 1
	fi
	cd "$SIM_CALLER"
fi

# Or else the next file that is opened would be the program's input.
[ -e /dev/stdin ] || exec </dev/null

"$here/prepare.sh" packages
exec /usr/bin/python3 -I -B -X utf8 "$here/main.py" host
