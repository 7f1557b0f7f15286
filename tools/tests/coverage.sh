#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver's line coverage, from the counts that the last "make test" saved.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

out=$BUILD/coverage
runs=$(find "$BUILD/test-$KERNEL" -name core.gcda -printf '%h\n' 2>/dev/null) || true
[ -n "$runs" ] || die "no counts; run 'make test' first"

rm -rf "$out"
mkdir -p "$out"
cd "$out"
for run in $runs; do
	modules=$MODULES
	[[ $run != "$BUILD/test-$KERNEL"/plain/* ]] || modules=$MODULES-plain
	rm -f ./*.gcda ./*.gcno
	cp "$run"/*.gcda "$modules"/drivers/leds/stp16dp05/{,*/}*.gcno .
	gcov --stdout ./*.gcda 2>/dev/null
done | awk -F : '
	$3 == "Source" { file = $4 ~ /(^|\/)stp16dp05\/[a-z\/]*\.c$/ ? $4 : "" }
	$3 == "Source" { sub(/.*stp16dp05\//, "", file) }
	file && $1 ~ /[0-9#]/ { ran[file ":" $2 + 0] += $1 ~ /[0-9]/ }
	END { for (line in ran) print line ":" ran[line] }' | sort -t : -k 1,1 -k 2,2n >lines

awk -F : '{ lines[$1]++; all++ } $3 { hit[$1]++; ran++ } !$3 { missed[$1] = missed[$1] " " $2 }
	END {
		for (file in lines)
			printf "%-16s %4d of %4d%s\n", file, hit[file], lines[file],
				missed[file] ? "   not run:" missed[file] : "" | "sort"
		close("sort")
		printf "%d of %d lines, %.1f %%\n", ran, all, 100 * ran / all
	}' lines
