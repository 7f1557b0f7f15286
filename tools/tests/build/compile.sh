# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The driver builds without a warning, out of tree and in it. "make lint" has 6.12 on x86-64.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# Debugging information is a seventh of each build's time.
export KCFLAGS=-g0

builds_cleanly() {
	local dir=$1

	cross_make "$@" W=1 >"$dir.log" 2>&1 || fail "$(cat "$dir.log")"
	# A tree that was only prepared has no list of symbols to link against.
	grep -v "${EXPECTED_WARNING:-^$}" "$dir.log" | no_line -i warning
	[ -s "$dir/leds-stp16dp05.ko" ] || fail "no module"
}

# install/dkms and the Pi board build for these kernels as usual, but without W=1.
builds_cleanly_as_one_file() {
	copy_tree "$1"
	as_one_file "$1"
	builds_cleanly "$@"
}

builds_for_the_newest() {
	copy_tree newest
	EXPECTED_WARNING='modpost\|MODPOST\|Module.symvers' builds_cleanly newest 7.x amd64 KBUILD_MODPOST_WARN=1
}

# Debian's modpost for amd64 misreads 32-bit modules, so link by hand. That
# matters here: a 64-bit division is a call that the kernel does not export.
builds_for_32_bits() {
	local kdir object=drivers/leds/stp16dp05/leds-stp16dp05.o

	rm -rf armhf
	kdir=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/headers.sh" armhf)
	copy_tree armhf
	as_one_file armhf
	make -s -C "$kdir" M="$PWD/armhf" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- W=1 \
		"$@" $object 2>armhf.log
	silent cat armhf.log
	arm-linux-gnueabihf-nm -u --format=just-symbols armhf/$object >needed
	equal "$(grep -vxFf <(cut -f 2 "$kdir/Module.symvers") needed)" __this_module
}

# SPI devices announce themselves by the "spi:" alias, even from a device tree.
has_an_alias_for_every_compatible() {
	modinfo -F alias arm64/leds-stp16dp05.ko >aliases
	equal "$(sed -n 's/^spi://p' aliases | sort)" "$(known_parts)"
	equal "$(sed -n 's/^of:N\*T\*Cst,\([a-z0-9]*\)$/\1/p' aliases | sort)" "$(known_parts)"
}

# Each line of the two tables of ids names its part twice.
every_id_points_at_its_own_part() {
	local source=$TOP/drivers/leds/stp16dp05/parts.c parts

	parts=$(known_parts)
	equal "$(sed -n 's/.*"st,\(.*\)", .data = &\1_part.*/\1/p' "$source")" "$parts"
	equal "$(sed -n 's/.*"\(.*\)", .driver_data = .*&\1_part.*/\1/p' "$source")" "$parts"
	equal "$(sed -n '/_part = {$/ { N; s/.* \(.*\)_part = {.*"\1",/\1/p }' "$source")" "$parts"
}

every_part_has_a_board_and_is_in_the_manual() {
	equal "$(sed -n 's/^PART(\(.*\),.*/\1/p' "$TEST_DIR/device-tree/parts.dts" | sort)" \
		"$(known_parts)"
	equal "$(grep '^STA\?P.*  \(yes\|no\)  ' "$TOP/Documentation/leds/stp16dp05/usage.rst" |
		grep -o 'STA\?P[A-Z0-9]*' | tr '[:upper:]' '[:lower:]' | sort)" "$(known_parts)"
	equal "$(sed -n '/^Params: part/,/ chips  /p' "$TOP/dts/README" | grep -o 'sta\?p[a-z0-9]*' |
		sort)" "$(known_parts)"
}

drops_into_a_kernel_tree() {
	local source kmake

	source=$("$TOP/tools/rigs/kernel/source.sh")
	mkdir -p linux/drivers
	cp -rs "$source/drivers/leds" linux/drivers
	find "$source" -mindepth 1 -maxdepth 1 ! -name drivers -exec ln -st linux {} +
	find "$source/drivers" -mindepth 1 -maxdepth 1 ! -name leds -exec ln -st linux/drivers {} +
	copy_tree linux/drivers/leds/stp16dp05
	sed -i 's|^endif # NEW_LEDS|source "drivers/leds/stp16dp05/Kconfig"\n&|' linux/drivers/leds/Kconfig
	# shellcheck disable=SC2016 # for make
	sed -i '$a obj-y += stp16dp05/' linux/drivers/leds/Makefile

	# Built in, and without all that is optional
	rm -r linux/drivers/leds/stp16dp05/drivers/leds/stp16dp05/slice
	printf 'CONFIG_%s=y\n' 64BIT SPI GPIOLIB NEW_LEDS LEDS_CLASS LEDS_STP16DP05 >least.config
	kmake=(make -s -C linux O="$PWD/objects" -j"$(nproc)")
	"${kmake[@]}" KCONFIG_ALLCONFIG="$PWD/least.config" allnoconfig
	"${kmake[@]}" prepare
	silent "${kmake[@]}" W=1 drivers/leds/stp16dp05/
	matches "$(nm objects/drivers/leds/stp16dp05/built-in.a)" "*stp16_probe*"

	# Every line of the .kunitconfig takes effect.
	"${kmake[@]}" ARCH=um O="$PWD/kunit" KCONFIG_ALLCONFIG="$TOP/kunit/.kunitconfig" allnoconfig
	grep ^CONFIG "$TOP/kunit/.kunitconfig" | no_line -vxFf kunit/.config
	rm -r linux objects kunit
}

# As on the first releases of 6.1, which no package has any more
builds_with_its_own_guards() {
	builds_cleanly_as_one_file guards 6.1 amd64 \
		KCFLAGS="$KCFLAGS -DSTP16_NO_CLEANUP_H -Wno-declaration-after-statement"
}

# "make upstream" goes on from here.
copies_into_a_kernel_tree() {
	local source

	source=$(KERNEL=7.x "$TOP/tools/rigs/kernel/source.sh")
	mkdir -p small
	(cd "$source" && cp --parents drivers/leds/{Kconfig,Makefile} Documentation/leds/index.rst \
		"$OLDPWD/small")
	refused "top directory" "$TOP/tools/upstream/copy-into.sh" small/drivers
	"$TOP/tools/upstream/copy-into.sh" small
	"$TOP/tools/upstream/copy-into.sh" small
	equal "$(cat small/drivers/leds/{Kconfig,Makefile} small/Documentation/leds/index.rst |
		grep -c stp16dp05)" 3
	diff -r -x '*.o' -x '*.ko' -x '*.mod*' -x '.*' -x modules.order "$TOP/drivers/leds/stp16dp05" \
		small/drivers/leds/stp16dp05
}

# The internals page's table of the parts to send, as lines of "LINES FILE..."
parts_to_send() {
	sed -n '/^Part  *Lines  Files$/,/^$/p' "$TOP/Documentation/leds/stp16dp05/internals.rst" |
		awk '/^[^ ].*``/ && part { print part; part = "" }
			/``/ { for (i = 1; i <= NF; i++) if ($i ~ /^(``.*|[0-9,]+)$/) part = part " " $i }
			END { print part }' | tr -d '`,'
}

# Each file is in one part, and each part's length is right within a fifth.
the_parts_to_send_are_as_stated() {
	local stated names name files sources=(-name '*.[ch]' ! -name '*.mod.c') here=$PWD

	parts_to_send >parts
	cd "$TOP/drivers/leds/stp16dp05"
	while read -r stated names; do
		mapfile -t files < <(for name in $names; do
			find . "${sources[@]}" \( -name "$name" -o -path "./$name*" \)
		done)
		between "$(cat "${files[@]}" | wc -l)" $((stated * 4 / 5)) $((stated * 6 / 5))
		printf '%s\n' "${files[@]}"
	done <"$here/parts" >"$here/listed"
	equal "$(sort "$here/listed")" "$(find . "${sources[@]}" | sort)"
}

missing_headers_are_named() {
	refused "no kernel headers in /nowhere" make -C "$TOP" KDIR=/nowhere
}

need_compilers
need_packages libelf-dev libssl-dev
check "6.1, x86-64" builds_cleanly_as_one_file old 6.1 amd64
check "6.1 without cleanup.h" builds_with_its_own_guards
check "7.x, x86-64" builds_for_the_newest
check "6.12, arm64" builds_cleanly_as_one_file arm64 6.12 arm64
check "6.12, arm" builds_for_32_bits
check "6.1, x86-64, plain" builds_cleanly_as_one_file old-plain 6.1 amd64 \
	CONFIG_LEDS_STP16DP05_SLICE=n
check "6.12, arm, plain" builds_for_32_bits CONFIG_LEDS_STP16DP05_SLICE=n
check "has an alias for every compatible" has_an_alias_for_every_compatible
check "every id points at its own part" every_id_points_at_its_own_part
check "every part has a board, and is in the manual" every_part_has_a_board_and_is_in_the_manual
check "drops into a kernel tree" drops_into_a_kernel_tree
check "copies into a kernel tree" copies_into_a_kernel_tree
check "the parts to send are as stated" the_parts_to_send_are_as_stated
check "missing headers are named" missing_headers_are_named
