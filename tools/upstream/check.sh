#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the newest kernel tree can check here, with the driver copied into it.

KERNEL=7.x
# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=tools/tests/lib/harness.sh
. "$TOP/tools/tests/lib/harness.sh"

OUT=$BUILD/upstream
RESULTS=$OUT/results
FOLDER=drivers/leds/stp16dp05
OPTIONS=(LEDS_STP16DP05_SLICE LEDS_TRIGGERS LEDS_CLASS_MULTICOLOR PWM PINCTRL OF DEBUG_FS)

kmake() {
	make -s -C linux O="$OUT/objects" -j"$(nproc)" "$@"
}

# builds m|y [OPTION...]: with just those options
builds() {
	local how=$1 option

	shift
	{
		printf 'CONFIG_%s=y\n' 64BIT MODULES SPI GPIOLIB NEW_LEDS LEDS_CLASS "$@"
		echo "CONFIG_LEDS_STP16DP05=$how"
	} >wanted.config
	kmake KCONFIG_ALLCONFIG="$OUT/wanted.config" allnoconfig
	no_line -vxFf objects/.config wanted.config
	for option in "${OPTIONS[@]}"; do
		grep -q "^CONFIG_$option=" wanted.config || no_line "^CONFIG_$option=" objects/.config
	done

	kmake prepare
	silent kmake W=1 $FOLDER/
	[ -s objects/$FOLDER/core.o ] || fail "nothing was built"
}

links() {
	builds "$@"
	kmake vmlinux modules
}

# stands_alone m|y [OPTION...]: from here on, the tree has no slices.
stands_alone() {
	rm -rf linux/$FOLDER/slice objects/$FOLDER
	links "$@"
	find objects/$FOLDER -name '*.o' -exec nm -u {} + >needed
	grep -q mod_delayed_work needed
	no_line -E 'kthread|sched_set|hrtime' needed
}

coccinelle() {
	kmake coccicheck MODE=report M="$OUT/linux/$FOLDER" J="$(nproc)" DEBUG_FILE="$OUT/cocci.log" \
		>cocci.out
	no_line "\.[ch]:[0-9]" cocci.out
}

abi() {
	local parser=(/usr/bin/python3 linux/tools/docs/get_abi.py --dir linux/Documentation/ABI)

	"${parser[@]}" validate 2>abi.log
	no_line stp16 abi.log
	matches "$("${parser[@]}" search scan_ignore)" "*never light*"
}

manual() {
	PATH=/usr/bin:$PATH kmake SPHINXDIRS=leds htmldocs >sphinx.log 2>&1 || fail "$(tail sphinx.log)"
	no_line 'stp16.*\(WARNING\|ERROR\)\|\(WARNING\|ERROR\).*stp16' sphinx.log
	ls objects/Documentation/output/leds/stp16dp05/usage.html
}

need_packages gcc make flex bison bc libelf-dev libssl-dev coccinelle ocaml-nox \
	libpython3-dev python3-sphinx python3-yaml
source=$("$TOP/tools/rigs/kernel/source.sh")
rm -rf "$OUT"
mkdir -p "$OUT"
cd "$OUT"
cp -rl "$source" linux || cp -r "$source" linux
"$TOP/tools/upstream/copy-into.sh" linux

check "the ABI parser" abi
check "the manual under Sphinx" manual
check "a module, with no option" builds m
for without in "${OPTIONS[@]:0:5}"; do
	mapfile -t others < <(printf '%s\n' "${OPTIONS[@]}" | grep -vx "$without")
	check "built in, without $without" builds y "${others[@]}"
	check "a module, without $without" builds m "${others[@]}"
done
check "built in, with all options" builds y "${OPTIONS[@]}"
check "a module, with all options, links" links m "${OPTIONS[@]}"
check coccicheck coccinelle
check "without slice/, a module with the other options links" stands_alone m "${OPTIONS[@]:1}"
check "without slice/, built in with no option, it links" stands_alone y

grep -v ^pass "$RESULTS" || true
summarize "$RESULTS"
