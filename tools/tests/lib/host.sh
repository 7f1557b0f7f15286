# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests on the host share. Each runs in an empty directory of its own.

# shellcheck source=tools/rigs/uml.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../rigs/uml.sh"
# shellcheck source=tools/rigs/pi.sh
. "$TOP/tools/rigs/pi.sh"
# shellcheck source=tools/tests/lib/harness.sh
. "$TOP/tools/tests/lib/harness.sh"
# shellcheck source=tools/tests/lib/manual.sh
. "$TOP/tools/tests/lib/manual.sh"

export TEST_DIR=$TOP/tools/tests

# The gist of Raspberry Pi OS's config.txt
# shellcheck disable=SC2034
STOCK="# Enable audio
dtparam=audio=on

dtoverlay=vc4-kms-v3d
[cm5]
dtoverlay=dwc2,dr_mode=host

[all]"

# copy_tree DIR: the project's files, without anything built.
copy_tree() {
	mkdir -p "$1"
	tar -C "$TOP" --exclude=./.git --exclude=./.build -c . | tar -C "$1" -x
	make -s -C "$1" clean
}

# need_namespaces WHAT: without them, this records a skip and ends the script.
need_namespaces() {
	! unshare -rm true || return 0
	skip "$1" "it needs user and mount namespaces"
	exit
}

# need_simulator [PACKAGE...]: a start that had to install or build would say so.
need_simulator() {
	"$TOP/tools/sim/prepare.sh" packages "$@"
	"$TOP/tools/sim/prepare.sh" build
}

# run_pytest FOLDER: a test that has failed is in the results. Any other failure must count too.
run_pytest() {
	need_packages device-tree-compiler python3-libfdt python3-pytest
	PYTHONPATH=$TEST_DIR/lib /usr/bin/python3 -B -m pytest -p no:cacheprovider -p pytest_results \
		--basetemp=pytest "$TEST_DIR/$1" || grep -q ^FAIL "$RESULTS"
}

# bring PROGRAM...: this system's, with their libraries, in root/ for the UML board.
bring() {
	local program

	mkdir -p root/bin
	for program; do
		cp "$program" root/bin
		ldd "$program" | grep -o '/[^ ]*' | xargs cp --parents -t root
	done
}

# bring_python: this system's too, and the commands as they are installed
bring_python() {
	need_packages python3
	mkdir -p root/{sys,dev,usr/bin,usr/lib,usr/share/leds-stp16dp05}
	bring /usr/bin/python3
	ln -s ../../bin/python3 root/usr/bin
	cp -a "/usr/lib/$(readlink /usr/bin/python3)" root/usr/lib
	cp "$TOP/tools/install/stp16dp05" root/bin
	cp -r "$TOP"/tools/install/{python,check,boot.sh} root/usr/share/leds-stp16dp05
}

# bring_to_pi DIR: Debian's dash, bash and mawk, and a boot partition, in DIR/host/root
bring_to_pi() {
	local files root=$1/host/root

	files=$(package_files arm64 bash dash mawk libc6 libtinfo6)
	mkdir -p "$root"/{bin,usr/bin,lib,boot/firmware/overlays}
	find "$files" -type f \( -name '[bd]ash' -o -name mawk \) -path '*/bin/*' \
		-exec cp -t "$root/usr/bin" {} +
	find "$files" \( -name 'ld-linux*' -o -name 'lib[cm].so.6' -o -name libtinfo.so.6 \) \
		-path '*/aarch64-linux-gnu/*' -exec cp -t "$root/lib" {} +
	ln -s ../usr/bin/{bash,dash} "$root/bin"
	echo overlay | tee "$root"/boot/firmware/overlays/stp16dp05{,-gpio}.dtbo >/dev/null
}

# bring_python_to_pi DIR: adds to that Debian's Python. Its library and our package are
# compiled here, since the board would take seconds for that in each run.
bring_python_to_pi() {
	local files root=$1/host/root python

	need_packages python3
	python=$(readlink /usr/bin/python3)
	files=$(package_files arm64 "$python-minimal" libexpat1 zlib1g)
	cp "$files/usr/bin/$python" "$root/usr/bin/python3"
	ln -s ../usr/bin/python3 "$root/bin"
	find "$files" \( -name libexpat.so.1 -o -name libz.so.1 \) -exec cp -t "$root/lib" {} +
	mkdir -p "$root/usr/lib/$python/lib-dynload"
	/usr/bin/python3 - "$root/usr/lib/${python/./}.zip" "/usr/lib/$python" <<-PYTHON
		import sys, zipfile
		with zipfile.PyZipFile(sys.argv[1], "w") as library:
		    for folder in "", "/collections", "/encodings", "/importlib", "/json", "/re", "/urllib":
		        library.writepy(sys.argv[2] + folder)
	PYTHON
	mkdir -p "$root/usr/share/leds-stp16dp05"
	cp -r "$TOP/tools/install/python" "$root/usr/share/leds-stp16dp05"
	cp "$TOP/tools/install/stp16dp05" "$root/bin"
	/usr/bin/python3 -m compileall -qf --invalidation-mode unchecked-hash "$root/usr/share"
}

# make_overlays: the folder overlays/ of a Pi, with ours and a stand-in for the display's
make_overlays() {
	local name

	mkdir overlays
	for name in stp16dp05 stp16dp05-gpio example-panel; do
		build_overlay $name overlays/$name.dtbo
	done
	echo '/dts-v1/; /plugin/; / { };' | dtc -q -O dtb -o overlays/vc4-kms-v3d.dtbo
}

# power_on NAME CONFIG.TXT <CHIPS: NAME/board.dtb, as the firmware would make it
power_on() {
	local boot=$1/firmware

	mkdir -p "$boot"
	cp -r overlays "$boot"
	echo "$2" >"$boot/config.txt"
	cat "$TEST_DIR/lib/pi-3.dts" - | dtc -q -@ -i "$TOP/kunit" -O dtb -o "$1/base.dtb"
	/usr/bin/python3 -B "$TOP/tools/rigs/firmware.py" "$1/base.dtb" "$boot" "$1/tree" pi3
	mv "$1/fdt" "$1/board.dtb"
}

# as_one_file DIR: has that copy of the tree compile the driver as one file, in a fifth
# of the time. That hides a missing #include, which only the usual builds can find.
as_one_file() (
	cd "$1/drivers/leds/stp16dp05"
	cat >>Makefile <<-'TEXT'
		$(file >$(src)/all.c)
		$(foreach part,$(leds-stp16dp05-y:.o=.c),$(file >>$(src)/all.c,#include "$(part)"))
		leds-stp16dp05-y := all.o
	TEXT
)

# cross_make DIR KERNEL ARCH [MAKE ARGUMENTS]: a user's "make" in that copy of the tree.
cross_make() {
	local dir=$1 kernel=$2 arch=$3 kdir options=()

	shift 3
	[ "$arch" != arm64 ] || options=("${FOR_ARM64[@]}")
	kdir=$(KERNEL=$kernel "$TOP/tools/rigs/kernel/headers.sh" "$arch")
	make -C "$dir" KDIR="$kdir" "${options[@]}" CONFIG_DEBUG_INFO_BTF_MODULES= "$@"
}

# need_releases: each release's tree and compiled overlays, from git's history, as release-1/
# and so on. Without that history it records a skip, and fails.
need_releases() {
	local commit number=0 source

	need_packages git device-tree-compiler
	for commit in 8e4e5da f1d2cd4 27afb65; do
		mkdir release-$((++number))
		if ! git -C "$TOP" archive $commit | tar -C release-$number -x; then
			skip "earlier releases" "they need a clone with its whole history"
			return 1
		fi
		for source in release-"$number"/dts/*.dts; do
			dtc -q -@ -O dtb -o "${source%.dts}.dtbo" "$source"
		done
	done
}

known_parts() {
	sed -n 's/^ *- st,\(sta\?p.*\)/\1/p' "$TOP"/Documentation/devicetree/bindings/leds/*.yaml | sort -u
}

need_compilers() {
	need_packages gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf libelf1 kmod
}

# shone_after_shutdown CONSOLE CHAIN LEVELS: as "OUTPUT:LEVEL ..." or "none". No other output
# shines then, and with slices none but output 4 stood at full light for 3 ms on the way.
shone_after_shutdown() {
	local lines

	lines=$(sed -n "s/.* sim-$2: after shutdown, //p" "$1")
	equal "$(wc -l <<<"$lines")" 16
	equal "$(awk '$4 { lit = lit " " $2 ":" $4 } END { print lit ? substr(lit, 2) : "none" }' \
		<<<"$lines")" "$3"
	# shellcheck disable=SC2016 # for awk
	[ "$SLICE" = n ] || silent awk '$2 != 4 && $8 > 3000000' <<<"$lines"
}
