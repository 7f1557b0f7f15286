#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh quick|slow|all [NAME...]: runs the named groups of tests, or else that set of
# them, and counts them. "slow" adds to the results of the last run.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

OUT=$BUILD/test-$KERNEL

# These suites have thousands of cases. sample/NAME runs a few, which $SEED picks.
SAMPLED=(mistake verdict detect random levels safe)

# The others need no kernel but the demo's, and take a few minutes together.
is_slow() {
	case $1 in
	pi/* | board/lifetime | board/rebind | board/stops) ;;
	host/binding | host/check | host/compile | host/demo | host/install) ;;
	host/no-slices | host/sigrok | host/udev) ;;
	*) [[ " ${SAMPLED[*]/#/kunit/} " == *" $1 "* ]] ;;
	esac
}

# The longest come early. host/install looks at this system, so it follows all that install on it.
all_groups() {
	local file

	for file in "$TOP"/tools/tests/{host,pi}/*.sh; do
		file=${file#"$TOP"/tools/tests/}
		[ "$file" = host/install.sh ] || echo "${file%.sh}"
	done
	echo host/install
	printf 'kunit/%s\n' "${SAMPLED[@]}"
	for file in "$TOP"/tools/tests/board/*.sh; do
		echo "board/$(basename "$file" .sh)"
	done
	printf 'sample/%s\n' "${SAMPLED[@]}"
	for file in "$TOP"/kunit/*-test.c; do
		echo "kunit/$(basename "$file" -test.c)"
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
	local group=$1 dir=$OUT/$1 base=$TOP/tools/tests/$1 sample=0

	SECONDS=0
	rm -rf "$dir"
	mkdir -p "$dir"
	touch "$dir/results"
	case $group in
	kunit/* | sample/*)
		[[ $group == kunit/* ]] || sample=${SEED:-1}
		test_on_board "$dir" "$TOP/kunit/boards.dts" "$TOP/tools/tests/kunit.sh" \
			suite="${group#*/}" sample="$sample" rounds="${ROUNDS:-}"
		read_ktap "$dir/console" >>"$dir/results"
		;;
	board/*)
		test_on_board "$dir" "$base.dts" "$base.sh" seed="${SEED:-1}"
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

[[ ${SEED:-1} =~ ^[0-9]+$ ]] || die "SEED is '$SEED'; use a number"
set=$1
shift
mapfile -t all < <(all_groups | awk '!seen[$0]++')
for name; do
	[[ " ${all[*]} " == *" $name "* ]] || die "no test '$name'; there are: ${all[*]}"
done

groups=("$@")
[ $# != 0 ] || for name in "${all[@]}"; do
	speed=quick
	! is_slow "$name" || speed=slow
	[[ $set != all && $set != "$speed" ]] || groups+=("$name")
done

# The tests run in directories of their own.
if [ -n "${PI_DTBS:-}" ]; then
	PI_DTBS=$(realpath -e "$PI_DTBS") || die "PI_DTBS names no directory"
	export PI_DTBS
fi

prepare_board CONFIG_LEDS_STP16DP05_KUNIT_TEST=m
[ "$set" = slow ] || rm -rf "$OUT"
printf '%s\n' "${groups[@]}" | xargs -P "$(nproc)" -n 1 "$0" --group

summarize "$OUT"/*/*/results
