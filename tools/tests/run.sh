#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [--list] quick|slow|all [NAME...]: runs the named features or groups of tests, or else
# that set of them, and counts them. "slow" adds to the results of the last run.
#
# Each folder here but lib/ is a feature. The group FEATURE/NAME is NAME.sh, which runs on this
# machine and may boot boards, or else NAME.guest.sh, which runs on the UML board of NAME.dts.
# The group plain/FEATURE.NAME is that same one on the build without time slices.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

TEST_DIR=$TOP/tools/tests
OUT=$BUILD/test-$KERNEL

# The suites in kunit/ that belong to each feature
declare -A SUITES=(
	[leds]="burst colors race"
	[light]="levels motion pwm traffic"
	[diagnostics]="decode detect loose mistake random verdict"
	[device-tree]="current"
	[stops]="contract failure safe"
	[rigs]="model"
)

# These suites have thousands of cases. sample/NAME runs a few, which $SEED picks.
SAMPLED=(mistake loose verdict detect random levels safe)

# "make test" leaves these out, and all that need the Pi board's kernel.
SLOW=(
	build/compile check/command device-tree/binding install/dkms install/udev leds/sigrok
	manual/demo sim/chain sim/examples sim/picture status/timer stops/lifetime stops/rebind
	stops/safe-light
	"${SAMPLED[@]/#/kunit/}"
)

# These run on the plain build too. A few of their cases need slices, and leave themselves out.
PLAIN=(
	stops/{storm,pi-drivers,lifetime,safe-light,rebind,shutdown} overlays/{features,removal}
	leds/{flash,lamps,names,order,sysfs,programs,sigrok}
	diagnostics/{blinks,scan,evidence,long-scan,open-outputs}
	device-tree/{odd-trees,parts,probe,properties,spellings} budget/waits check/messages
	kunit/{burst,colors,contract,failure,levels,pwm,race,safe,traffic}
	sample/{detect,loose,mistake,random,verdict}
)

# is_among WORD WORD...
is_among() {
	[[ " ${*:2} " == *" $1 "* ]]
}

is_slow() {
	[[ $1 == plain/* ]] || is_among "$1" "${SLOW[@]}" || grep -qsw prepare_pi "$TEST_DIR/$1.sh"
}

# The longest come early. install/dkms looks at this system, so it follows all that install on it.
all_groups() (
	cd "$TEST_DIR"
	for file in */*.sh; do
		case $file in
		lib/* | *.guest.sh | install/dkms.sh) ;;
		*) echo "${file%.sh}" ;;
		esac
	done
	echo install/dkms
	printf 'plain/%s\n' "${PLAIN[@]/\//.}"
	printf 'kunit/%s\n' "${SAMPLED[@]}"
	for file in */*.dts; do
		[[ $file == lib/* ]] || echo "${file%.dts}"
	done
	printf 'sample/%s\n' "${SAMPLED[@]}"
	for file in "$TOP"/kunit/*-test.c; do
		suite=$(basename "$file" -test.c)
		is_among "$suite" "${SAMPLED[@]}" || echo "kunit/$suite"
	done
)

# groups_named NAME: the groups of a feature, or the one that has or had that name
groups_named() {
	local group suite

	for group in "${ALL[@]}"; do
		[[ $group != "$1" && $group != "$1"/* ]] || echo "$group"
	done
	for suite in ${SUITES[$1]:-}; do
		echo "kunit/$suite"
	done
	awk -v name="$1" '!/^#/ && $1 == name { print $2 }' "$TEST_DIR/former-names"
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
	local group=$1 dir=$OUT/$1 test=$1 base sample=0

	if [[ $group == plain/*.* ]]; then
		test=${group#plain/}
		test=${test/./\/}
	fi
	base=$TEST_DIR/$test

	SECONDS=0
	rm -rf "$dir"
	mkdir -p "$dir"
	touch "$dir/results"
	case $test in
	kunit/* | sample/*)
		[[ $test == kunit/* ]] || sample=${SEED:-1}
		test_on_board "$dir" "$TOP/kunit/boards.dts" "$TEST_DIR/lib/kunit.guest.sh" \
			suite="${test#*/}" sample="$sample" rounds="${ROUNDS:-}"
		read_ktap "$dir/console" >>"$dir/results"
		;;
	*)
		if [ ! -e "$base.sh" ]; then
			test_on_board "$dir" "$base.dts" "$base.guest.sh" seed="${SEED:-1}"
		elif ! (cd "$dir" && RESULTS=$dir/results bash "$base.sh" </dev/null); then
			echo "FAIL the script ran to the end" >>"$dir/results"
		fi
		;;
	esac >"$dir/log" 2>&1
	[ -s "$dir/results" ] || echo "FAIL it has cases" >"$dir/results"

	awk -v group="$group" -v seconds=$SECONDS -v file="${dir#"$TOP"/}/log" '
		$1 == "pass" { passed++; next }
		{ others = others "  " $0 "\n"; failed += $1 == "FAIL" }
		END {
			printf "%-30s %3d of %3d in %3d s%s\n%s", group, passed, NR, seconds,
				failed ? "; see " file : "", others
		}' "$dir/results"
}

# on_plain_build ARGUMENTS: this script again
on_plain_build() {
	CONFIG_LEDS_STP16DP05_SLICE=n "$0" "$@"
}

case ${1:-} in
--prepare)
	prepare_board
	exit
	;;
--group)
	if [[ $2 == plain/* && $SLICE = y ]]; then
		on_plain_build "$@"
	else
		run_group "$2"
	fi
	exit
	;;
esac

[[ ${SEED:-1} =~ ^[0-9]+$ ]] || die "SEED is '$SEED'; use a number"
list_only=
[ "$1" != --list ] || { list_only=yes && shift; }
set=$1
shift
mapfile -t ALL < <(all_groups)

groups=()
for name; do
	mapfile -t named < <(groups_named "$name")
	[ ${#named[@]} != 0 ] || die "no test '$name'; name a group, or its part before the slash: ${ALL[*]}"
	for group in "${named[@]}"; do
		is_among "$group" "${groups[@]}" || groups+=("$group")
	done
done

[ $# != 0 ] || for group in "${ALL[@]}"; do
	speed=quick
	! is_slow "$group" || speed=slow
	[[ $set != all && $set != "$speed" ]] || groups+=("$group")
done

if [ -n "$list_only" ]; then
	printf '%s\n' "${groups[@]}"
	exit
fi

# The tests run in directories of their own.
if [ -n "${PI_DTBS:-}" ]; then
	PI_DTBS=$(realpath -e "$PI_DTBS") || die "PI_DTBS names no directory"
	export PI_DTBS
fi

"$0" --prepare
[[ " ${groups[*]}" != *" plain/"* ]] || on_plain_build --prepare
[ "$set" = slow ] || rm -rf "$OUT"
printf '%s\n' "${groups[@]}" | xargs -P "$(nproc)" -n 1 "$0" --group

summarize "$OUT"/*/*/results
