#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [NAME...]: runs the named groups of tests, or all, and counts them.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

OUT=$BUILD/test-$KERNEL

# The longest come early. host/install looks at this system, so it follows all that install on it.
all_groups() {
	local file

	for file in "$TOP"/tools/tests/{host,pi}/*.sh; do
		file=${file#"$TOP"/tools/tests/}
		[ "$file" = host/install.sh ] || echo "${file%.sh}"
	done
	echo host/install
	for file in "$TOP"/kunit/*-test.c; do
		echo "kunit/$(basename "$file" -test.c)"
	done
	for file in "$TOP"/tools/tests/board/*.sh; do
		echo "board/$(basename "$file" .sh)"
	done
}

# A case counts once, or once for each of its parameters.
read_ktap() {
	sed -E 's/^\[[ 0-9.]*\] *//' "$1" | awk '
		/^# Subtest: stp16dp05-/ { next }
		/^# Subtest: / { name = $3 }
		/^(not )?ok [0-9]/ {
			verdict = /^not/ ? "FAIL" : / # SKIP/ ? "skip" : "pass"
			sub(/^(not )?ok [0-9]+ (- )?/, "")
			if (/^stp16dp05-/)
				passed = verdict == "pass"
			else if ($1 == name)
				name = ""
			else
				print verdict, (name == "" ? $0 : name " (" $0 ")")
		}
		END { if (!passed) print "FAIL the suite as a whole" }'
}

run_group() {
	local group=$1 dir=$OUT/$1 base=$TOP/tools/tests/$1

	SECONDS=0
	mkdir -p "$dir"
	touch "$dir/results"
	case $group in
	kunit/*)
		test_on_board "$dir" "$TOP/kunit/boards.dts" "$TOP/tools/tests/kunit.sh" \
			suite="${group#kunit/}"
		read_ktap "$dir/console" >>"$dir/results"
		;;
	board/*)
		test_on_board "$dir" "$base.dts" "$base.sh"
		;;
	host/* | pi/*)
		(cd "$dir" && RESULTS=$dir/results bash "$base.sh" </dev/null) ||
			echo "FAIL the script ran to the end" >>"$dir/results"
		;;
	esac >"$dir/log" 2>&1
	[ -s "$dir/results" ] || echo "FAIL it has cases" >"$dir/results"

	awk -v group="$group" -v seconds=$SECONDS -v file="${dir#"$TOP"/}/log" '
		$1 == "pass" { passed++; next }
		{ others = others "  " $0 "\n"; failed += $1 == "FAIL" }
		END {
			printf "%-18s %3d of %3d in %3d s%s\n%s", group, passed, NR, seconds,
				failed ? "; see " file : "", others
		}' "$dir/results"
}

if [ "${1:-}" = --group ]; then
	run_group "$2"
	exit
fi

mapfile -t groups < <(all_groups)
for name; do
	[[ " ${groups[*]} " == *" $name "* ]] || die "no test '$name'; there are: ${groups[*]}"
done
[ $# = 0 ] || groups=("$@")

# The tests run in directories of their own.
if [ -n "${PI_DTBS:-}" ]; then
	PI_DTBS=$(realpath -e "$PI_DTBS") || die "PI_DTBS names no directory"
	export PI_DTBS
fi

prepare_board CONFIG_LEDS_STP16DP05_KUNIT_TEST=m
rm -rf "$OUT"
printf '%s\n' "${groups[@]}" | xargs -P "$(nproc)" -n 1 "$0" --group

summarize "$OUT"/*/*/results
