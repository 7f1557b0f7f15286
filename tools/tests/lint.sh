#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The static checks. Each counts as one test.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=tools/tests/lib/harness.sh
. "$TOP/tools/tests/lib/harness.sh"

OUT=$BUILD/lint
RESULTS=$OUT/results
KERNEL=6.12

# files FIND-TESTS...
files() {
	find . \( -name .git -o -name .build \) -prune -o -type f ! -name '*.mod.c' \
		\( "$@" \) -printf '%P\n' | sort
}

checkpatch() {
	local checkpatch=("$SOURCE/scripts/checkpatch.pl" --strict --no-tree --quiet --terse
		--no-summary --show-types --file)

	files -name '*.[ch]' ! -name compat.h | xargs -P "$(nproc)" -n 8 "${checkpatch[@]}"
	# Its loops and guards declare variables, like the kernel's own that they stand in for.
	"${checkpatch[@]}" --ignore COMPLEX_MACRO,MACRO_ARG_REUSE,MACRO_ARG_PRECEDENCE \
		drivers/leds/stp16dp05/compat.h
}

# This sparse cannot see guard() unlock, so lockdep checks the locks instead.
sparse() {
	local kdir slice

	kdir=$("$TOP/tools/rigs/kernel/headers.sh" amd64)
	cp -r Kbuild dkms.conf drivers "$OUT"
	for slice in y n; do
		silent make -s -B -C "$kdir" M="$OUT" -j"$(nproc)" CONFIG_LEDS_STP16DP05_SLICE=$slice \
			W=1 C=2 CF="-Wsparse-error -Wno-context" drivers/leds/stp16dp05/leds-stp16dp05.o
	done
}

# An option chooses files in the Makefile, and stubs in a header.
conditions_are_in_headers() {
	no_line -rn --include='*.c' --exclude='*.mod.c' '^ *# *if' drivers
}

only_the_slices_know_the_scheduler() {
	no_line -rnE --include='*.[ch]' --exclude='*.mod.c' --exclude-dir=slice \
		'current->|kthread|sched_|hrtimer|WQ_HIGHPRI|slice/slice\.h' drivers
	no_line -rnE --include='*.[ch]' '<linux/sched|\<current\>[,)]' drivers/leds/stp16dp05/chip
}

shell_scripts() {
	{
		files -name '*.sh'
		files -perm -u+x | xargs grep -l '^#!/bin/\(ba\)\?sh'
	} | sort -u | xargs -P "$(nproc)" -n 8 shellcheck -x
}

python_files() {
	{
		files -name '*.py'
		files -perm -u+x | xargs grep -l '^#!/usr/bin/python3'
	} | sort -u
}

python_style() {
	python_files | xargs /usr/bin/python3 -m flake8 --max-line-length=100
}

# Raspberry Pi OS before Bookworm has Python 3.9.
python_types() {
	python_files | grep -v ^tools/tests/ |
		xargs /usr/bin/python3 -m mypy --strict --python-version 3.9 --cache-dir="$OUT/mypy"
}

manual() {
	local page

	for page in $(files -name '*.rst' ! -name index.rst); do
		silent rst2html --strict "$page" /dev/null
	done
}

need_packages gcc make perl libelf1 sparse shellcheck flake8 mypy python3-docutils \
	python3-pygments
SOURCE=$("$TOP/tools/rigs/kernel/source.sh")
rm -rf "$OUT"
mkdir -p "$OUT"
cd "$TOP"

check checkpatch checkpatch
check "sparse and W=1" sparse
check kernel-doc silent "$SOURCE/scripts/kernel-doc" -none -Wall drivers/leds/stp16dp05/{,*/}*.[ch]
check "no #ifdef outside a header" conditions_are_in_headers
check "only the slices know the scheduler" only_the_slices_know_the_scheduler
check shellcheck shell_scripts
check flake8 python_style
check mypy python_types
check "the manual" manual
check "the ABI page" silent "$SOURCE/scripts/get_abi.pl" validate --dir Documentation/ABI

summarize "$RESULTS"
