#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unpacks the distribution's source of Linux $KERNEL, once, and prints its path.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../../lib.sh"

source=$CACHE/linux-$KERNEL

fetch() {
	local suite=system pattern="^linux-source-${KERNEL//./\\.}(\\.0)?\$" package

	case $KERNEL in
	7.x) suite=trixie-backports pattern='^linux-source-7\.[0-9]+$' ;;
	7.*) suite=trixie-backports ;;
	esac
	package=$(newest_package $suite amd64 "$pattern")
	if [ -z "$package" ] && [ "$KERNEL" = 6.12 ]; then
		package=$(newest_package $suite amd64 '^linux-source-[67]\.[0-9.]+$')
		say "This distribution has no linux-source-6.12; trying '$package'"
	fi
	[ -n "$package" ] || die "no linux-source-$KERNEL package; try KERNEL=6.1, 6.12 or 7.x"

	need_packages xz-utils bzip2
	rm -rf "$source.new"
	unpack_packages "$source.new" $suite amd64 "$package"
	say "Unpacking $package"
	mkdir "$source.new/tree"
	tar -C "$source.new/tree" --strip-components=1 \
		-xf "$(find "$source.new/usr/src" -type f -name 'linux-source-*.tar.*')"
	# Before 6.13, UML's buffer for the extended registers is too small on a CPU
	# with AMX, and no process can start. Have it save the SSE registers alone;
	# uml.sh keeps the board's programs off the others.
	sed -i 's/have_xstate_support = 1/have_xstate_support = 0/' \
		"$source.new/tree/arch/x86/um/os-Linux/registers.c"
	# Older UMLs copy KASAN's shadow memory for each new process, which is a quarter
	# of a shell test's time. build.sh keeps KASAN off what such a process runs.
	grep -q MADV_DONTFORK "$source.new/tree/arch/um/os-Linux/mem.c" ||
		sed -i '/^void kasan_map_memory/,/^}/ s/^}/\tmadvise(start, len, MADV_DONTFORK);\n}/' \
			"$source.new/tree/arch/um/os-Linux/mem.c"
	# For each allocation UML scans the whole stack, of which it keeps nothing unless
	# there are frame pointers. That is a quarter of a KUnit suite's time.
	sed -i 's/^\tdump_trace(tsk, &dump_ops/\tif (IS_ENABLED(CONFIG_FRAME_POINTER))\n\t&/' \
		"$source.new/tree/arch/um/kernel/stacktrace.c"
	# 6.1 walks a process's memory map without its lock, which lockdep reports.
	[ "$KERNEL" != 6.1 ] || sed -i '/^void force_flush_all/,/^}/ {
		s/^\tfor_each_vma/\tmmap_read_lock(mm);\n&/
		s/^}/\tmmap_read_unlock(mm);\n}/
	}' "$source.new/tree/arch/um/kernel/tlb.c"
	mv "$source.new/tree" "$source"
	rm -rf "$source.new"
}

mkdir -p "$CACHE"
exec 9>"$source.lock"
flock 9
[ -d "$source" ] || fetch
echo "$source"
