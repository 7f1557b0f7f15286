#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build.sh FLAVOUR: builds Linux $KERNEL, once for each configuration, and prints
# the path of its build directory.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../../lib.sh"

flavour=$1
case $flavour in
uml) fragments=(uml time-travel checkers lockdep suspend) ;;
sim) fragments=(uml sim) ;;
pi) fragments=(pi preempt suspend) ;;
pi-lockdep) fragments=(pi preempt lockdep) ;;
pi-rt) fragments=(pi rt lockdep) ;;
pi-kcsan) fragments=(pi preempt kcsan) ;;
*) die "no kernel '$flavour'; there are: uml sim pi pi-lockdep pi-rt pi-kcsan" ;;
esac
wanted=$(cd "$TOP/tools/rigs/kernel" && grep -h '^CONFIG_' common.config "${fragments[@]/%/.config}")
out=$CACHE/$flavour-$KERNEL
source=$("$TOP/tools/rigs/kernel/source.sh")
# Newer kernels have the vector driver without this option.
grep -q 'config UML_NET$' "$source/arch/um/drivers/Kconfig" || wanted=$(grep -v _UML_NET= <<<"$wanted")

show_progress() {
	local files=0 line

	while read -r line; do
		[[ $line == CC* ]] || continue
		files=$((files + 1))
		if [ -t 2 ]; then
			printf '\r  %d of about 1000 files, %d s ' $files $SECONDS >&2
		elif [ $((files % 200)) = 0 ]; then
			say "  $files of about 1000 files, $SECONDS s"
		fi
	done
	[ ! -t 2 ] || say
}

build() {
	local kmake dropped

	[ "$(uname -m)" = x86_64 ] || die "the simulated board needs an x86-64 machine"
	need_packages gcc libc6-dev make flex bison bc perl
	# Nobody reads the kernel's own warnings, which take a tenth of the time. Modules keep theirs.
	kmake=(make -C "$source" O="$out" KCFLAGS="-w -ftrack-macro-expansion=0")
	if [ "$flavour" = sim ]; then
		kmake+=(ARCH=um)
	elif [ "$flavour" = uml ]; then
		# See patch.sh.
		kmake+=(ARCH=um KASAN_SANITIZE_physmem.o=n)
		# KASAN on the other checkers is a quarter of a suite's time. It stays on the locks.
		kmake+=(KASAN_SANITIZE_{lockdep,trace_preemptirq,debugobjects}.o=n)
		# Without INET, 6.12 still builds one function for TCP, but not what that calls.
		kmake+=("CFLAGS_request_sock.o=-Wa,--defsym,__reqsk_free=0")
	else
		need_packages gcc-aarch64-linux-gnu
		kmake+=("${FOR_ARM64[@]}")
	fi

	say "Building Linux $KERNEL ($flavour) in $out. This happens once."
	mkdir -p "$out"
	echo "$wanted" >"$out/wanted.config"
	# With EXPERT from the start, allnoconfig would switch off the console and /proc too.
	grep -v EXPERT "$out/wanted.config" >"$out/first.config"
	logged "$out/config.log" "${kmake[@]}" KCONFIG_ALLCONFIG="$out/first.config" allnoconfig
	cat "$out/.config" "$out/wanted.config" >"$out/second.config"
	logged "$out/config.log" "${kmake[@]}" KCONFIG_ALLCONFIG="$out/second.config" allnoconfig
	dropped=$(grep -v '=n$' "$out/wanted.config" | grep -vxFf "$out/.config") &&
		die "Linux $KERNEL does not accept: $dropped"

	if ! "${kmake[@]}" -j"$(nproc)" 2>&1 | tee "$out/build.log" | show_progress; then
		tail -n 40 "$out/build.log" >&2
		die "the kernel did not build; see $out/build.log"
	fi
	echo "$wanted" >"$out/built.config"
}

mkdir -p "$CACHE"
exec 9>"$out.lock"
flock 9
# The files of a source that was unpacked again may look older than what was built from the last.
[ "$out/wanted.config" -nt "$source/patched" ] || rm -rf "$out"
[ "$(cat "$out/built.config" 2>/dev/null)" = "$wanted" ] || build
echo "$out"
