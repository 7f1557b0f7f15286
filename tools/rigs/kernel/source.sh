#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unpacks the distribution's source of Linux $KERNEL, once for each set of patches, and
# prints its path.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../../lib.sh"

source=$CACHE/linux-$KERNEL
patch=$TOP/tools/rigs/kernel/patch.sh
patched=$(grep -v '^\s*#' "$patch" | cksum)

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
	(cd "$source.new/tree" && "$patch" "$KERNEL")
	echo "$patched" >"$source.new/tree/patched"
	rm -rf "$source"
	mv "$source.new/tree" "$source"
	rm -rf "$source.new"
}

mkdir -p "$CACHE"
exec 9>"$source.lock"
flock 9
[ "$(cat "$source/patched" 2>/dev/null)" = "$patched" ] || fetch
echo "$source"
