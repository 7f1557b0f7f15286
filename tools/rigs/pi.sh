# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The Pi board: Linux 6.12 for arm64 in QEMU, with the kernel's own BCM2835
# drivers on the registers in kunit/sim/pi, and the shipped overlays.

# shellcheck source=tools/rigs/board.sh
. "$(dirname "${BASH_SOURCE[0]}")/board.sh"
# shellcheck source=tools/rigs/overlay.sh
. "$TOP/tools/rigs/overlay.sh"

# one_timed_cpu NS: one CPU, at 1, 2, 4 or 8 ns an instruction
one_timed_cpu() {
	local -A shifts=([1]=0 [2]=1 [4]=2 [8]=3)

	PI_CPUS=(-smp 1 -icount "shift=${shifts[$1]},sleep=off")
	PI_CHECKS=
}

# Two, in real time. That is for races and not for timing, so freed memory can be poisoned.
two_cpus() {
	PI_CPUS=(-smp 2 -accel "tcg,thread=multi")
	PI_CHECKS=slub_debug=FZP
}

# link_pi_drivers DIR: the kernel's sources, unchanged
link_pi_drivers() {
	local source entry name

	source=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/source.sh")
	mkdir -p "$1"
	for entry in GPIO:pinctrl/bcm/pinctrl SPI:spi/spi PWM:pwm/pwm; do
		name=${entry##*/}-bcm2835
		ln -s "$source/drivers/${entry#*:}-bcm2835.c" "$1"
		echo "obj-m += $name.o"
		echo "CFLAGS_$name.o += -include $TOP/kunit/sim/pi/registers.h" \
			"-DSIM_BLOCK=SIM_BLOCK_${entry%:*}"
	done >"$1/Kbuild"
}

build_for_pi() {
	link_sources "$PI_MODULES"
	link_pi_drivers "$PI_MODULES/bcm2835"
	sed -i '$a obj-m += bcm2835/' "$PI_MODULES/Kbuild"
	logged "$PI_MODULES/make.log" make -C "$PI_KERNEL" "${FOR_ARM64[@]}" M="$PI_MODULES" \
		-j"$(nproc)" CONFIG_LEDS_STP16DP05_SIM=m CONFIG_LEDS_STP16DP05_SLICE="$SLICE" modules
	make_initrd "$PI_MODULES" \
		"$(find "$(package_files arm64 busybox-static)" -type f -path '*bin/busybox')" aarch64-linux-gnu-gcc
	rm "$PI_MODULES/Kbuild"
}

# prepare_pi: the kernel of $PI_FLAVOUR, the modules and the initramfs.
prepare_pi() {
	local flavour=${PI_FLAVOUR:-pi}

	need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-system-arm cpio \
		device-tree-compiler
	PI_KERNEL=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/build.sh" "$flavour")
	PI_MODULES=$BUILD/$flavour$BUILD_SUFFIX
	one_timed_cpu 1
	build_if_changed "$PI_MODULES" "$PI_KERNEL" build_for_pi
}

# chips_on_header NAME CHIPS CLK SDI LE OE SDO: device tree source for a chain
chips_on_header() {
	echo "/ { sim-$1 { compatible = \"sim,stp16-on-header\"; sim,chips = <$2>;"
	echo "sim,header-pins = <${*:3}>; }; };"
}

# chips_as_shipped OVERLAY CHIPS: the same, on that overlay's own pins
chips_as_shipped() {
	if [ "$1" = stp16dp05 ]; then
		chips_on_header stp16dp05 "$2" 11 10 25 12 9
	else
		chips_on_header stp16dp05 "$2" 22 23 25 12 24
	fi
}

# wire_pi DIR [OVERLAY[,PARAMETER...]...] <SOURCE: DIR/board.dtb, from the base
# tree, more source on standard input, and the overlays.
wire_pi() {
	local dir=$1

	shift
	mkdir -p "$dir"
	cat "$TOP/kunit/sim/pi/board.dts" - | dtc -q -@ -O dtb -o "$dir/base.dtb"
	merge_overlays "$dir/base.dtb" "$dir/board.dtb" "$@"
}

# wire_as_shipped DIR OVERLAY CHIPS [PARAMETER...]: on the overlay's own pins
wire_as_shipped() {
	local dir=$1 overlay=$2 chips=$3 IFS=,

	shift 3
	(IFS=' ' && chips_as_shipped "$overlay" "$chips") |
		wire_pi "$dir" "$overlay,chips=$chips${*:+,$*}"
}

# unpack_serial DIR: splits DIR/serial into the console and the board's files. If those are cut
# short, results may be missing, so the board counts as not having run to the end.
unpack_serial() {
	tr -d '\r' <"$1/serial" | sed '/^begin-base64/,/^====/d' >"$1/console"
	tr -d '\r' <"$1/serial" | sed -n '/^begin-base64/,/^====/ { /^begin\|^====/!p }' |
		base64 -d | tar -C "$1" -xzm || echo "cut short" >"$1/status"
}

# boot_pi DIR SCRIPT [KERNEL ARGUMENTS]: runs SCRIPT on DIR/board.dtb, with a copy
# of DIR/host as /host. What is there at the end comes back, into DIR.
boot_pi() {
	local dir=$1 script=$2

	shift 2
	mkdir -p "$dir/extra/host"
	[ ! -d "$dir/host" ] || cp -r "$dir/host" "$dir/extra"
	cp "$script" "$dir/extra/host/script"
	cat "$PI_MODULES/initrd" <(archive "$dir/extra") >"$dir/initrd"

	timeout -k 5 "${BOOT_TIMEOUT:-1200}" qemu-system-aarch64 -M virt -cpu cortex-a53 -m 512 \
		"${PI_CPUS[@]}" -nodefaults -display none -no-reboot -serial "file:$dir/serial" \
		-kernel "$PI_KERNEL/arch/arm64/boot/Image" -dtb "$dir/board.dtb" -initrd "$dir/initrd" \
		-append "console=ttyAMA0 panic=-1 maxcpus=${PI_CPUS[1]} $PI_CHECKS $*" \
		</dev/null || true

	unpack_serial "$dir"
	rm -r "$dir"/{extra,initrd,serial}
}

# test_on_pi DIR SCRIPT [KERNEL ARGUMENTS]: adds its results to $RESULTS, under DIR's name.
test_on_pi() {
	local dir=$1

	boot_pi "$@"
	cat "$dir/console"
	judge_boot "$dir"
	sed "s|^[a-zA-Z]* |&${dir##*/}: |" "$dir/results" >>"$RESULTS"
}
