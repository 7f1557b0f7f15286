# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Paths, messages and package handling for the scripts that run on the host.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${STP16_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/leds-stp16dp05}
BUILD=$TOP/.build
KERNEL=${KERNEL:-6.12}
# shellcheck disable=SC2034 # for the installer and its tests
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
export TOP CACHE BUILD KERNEL

# shellcheck disable=SC2034 # for the scripts that cross-compile
FOR_ARM64=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)

# Distributions keep depmod and modinfo off an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin

# The kernel's make must not inherit the variables given to ours.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	echo "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

# logged LOG COMMAND...: the output is shown only if the command fails.
logged() {
	local log=$1

	shift
	mkdir -p "$(dirname "$log")"
	"$@" >"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "'$*' failed; its whole output is in $log"
}

is_installed() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# Asking dpkg is slow, so this shell remembers what it has found.
PACKAGES_FOUND=" "

need_packages() {
	local package missing=()

	command -v dpkg-query >/dev/null ||
		die "this needs Debian, Ubuntu or Raspberry Pi OS, to install: $*"
	for package; do
		[[ $PACKAGES_FOUND != *" $package "* ]] || continue
		if is_installed "$package"; then
			PACKAGES_FOUND+="$package "
		else
			missing+=("$package")
		fi
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	# Tests run side by side, and apt does not wait for itself.
	say "Installing ${missing[*]}"
	as_root flock /run/lock/stp16dp05-apt apt-get -qq update >&2 || say "apt-get update failed; trying the old lists"
	logged "$(mktemp)" as_root flock /run/lock/stp16dp05-apt \
		env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# private_apt SUITE ARCH apt-get|apt-cache ARGS...
# Runs apt on lists of its own, so that the system's sources and architectures
# stay as they are. SUITE "system" means the system's sources; any other is
# taken from the system's Debian mirror.
private_apt() {
	local suite=$1 arch=$2 tool=$3 state=$CACHE/apt/$1-$2 mirror
	local options=(-o "Dir::State=$state" -o "Dir::State::status=$state/status"
		-o "Dir::Cache=$state" -o "APT::Architecture=$arch"
		-o "APT::Architectures=$arch" -o Acquire::Languages=none
		-o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)")

	shift 3
	mkdir -p "$state/lists/partial"
	touch "$state/status"
	if [ "$suite" != system ]; then
		# shellcheck disable=SC2016 # apt expands this
		mirror=$(private_apt system "$arch" apt-get indextargets \
			--format '$(REPO_URI)' 'Label: Debian' | sort -u | sed -n 1p)
		[ -n "$mirror" ] || die "$suite needs a Debian mirror in apt's sources"
		echo "deb $mirror $suite main" >"$state/sources.list"
		options+=(-o "Dir::Etc::SourceList=$state/sources.list"
			-o Dir::Etc::SourceParts=-)
	fi
	if [ -z "$(find "$state" -maxdepth 1 -name updated -mmin -720)" ]; then
		flock "$state" apt-get "${options[@]}" -qq update >&2 && touch "$state/updated"
	fi
	flock "$state" "$tool" "${options[@]}" "$@"
}

# newest_package SUITE ARCH REGEX
newest_package() {
	private_apt "$1" "$2" apt-cache search --names-only "$3" |
		cut -d ' ' -f 1 | sort -V | tail -n 1
}

# unpack_packages DIR SUITE ARCH PACKAGE...: unpacks them without installing.
unpack_packages() {
	local dir=$1 suite=$2 arch=$3 deb

	shift 3
	say "Downloading $*"
	mkdir -p "$dir"
	(cd "$dir" && private_apt "$suite" "$arch" apt-get -qq download "$@") ||
		die "cannot download $*"
	for deb in "$dir"/*.deb; do
		dpkg -x "$deb" "$dir"
		rm "$deb"
	done
}

# package_files ARCH PACKAGE...: prints a directory in the cache with their files.
package_files() {
	local dir=$CACHE/$1-$2

	if [ ! -d "$dir" ]; then
		unpack_packages "$dir.$$" system "$@"
		mv -T "$dir.$$" "$dir" 2>/dev/null || rm -r "$dir.$$"
	fi
	echo "$dir"
}

# summarize FILE...: counts the results that tests/harness.sh wrote.
summarize() {
	cat "$@" | awk '{ count[$1]++ }
		END {
			printf "%d passed, %d failed%s\n", count["pass"], count["FAIL"],
				count["skip"] ? ", " count["skip"] " skipped" : ""
			exit count["FAIL"] || !count["pass"]
		}'
}

# show_reasons FILE...: from the log beside each of those results that has a failure, the first
# complaints of the shell's harness, of pytest or of KUnit.
show_reasons() {
	local file log

	for file; do
		grep -q '^FAIL' "$file" || continue
		log=${file%/*}/log
		echo "In $log:"
		grep -aE -m 4 -A 2 '^failed: |^E  | FAILED at ' "$log" || tail "$log"
	done
}
