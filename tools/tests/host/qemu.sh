# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# QEMU's Raspberry Pi 3, with Debian's arm64 kernel and the real Pi drivers.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

HEADERS=$CACHE/headers-6.12-arm64

prepare() {
	local modules

	cross_make module 6.12 arm64
	build_overlay stp16dp05-gpio
	VERSION=$(cat "$HEADERS/version")
	if [ ! -e "$HEADERS/image" ]; then
		unpack_packages "$HEADERS/image.new" system arm64 \
			"linux-image-$VERSION-unsigned" busybox-static
		mv "$HEADERS/image.new" "$HEADERS/image"
	fi

	modules=root/lib/modules/$VERSION
	mkdir -p root/{bin,dev,proc,sys} "$modules"
	cp "$(find "$HEADERS/image" -type f -path '*bin/busybox')" root/bin
	ln -s busybox root/bin/sh
	cp "$HERE/pi-init" root/init
	cp module/leds-stp16dp05.ko "$modules"
	find "$HEADERS/image" -regextype egrep \
		-regex '.*/(pwm-bcm2835|spi-gpio|spi-bitbang|led-class-multicolor)\.ko(\.xz)?' \
		-exec cp -t "$modules" {} +
	find "$modules" -name '*.xz' -exec unxz {} +
	touch "$modules"/modules.{order,builtin,builtin.modinfo}
	depmod -b root "$VERSION"
	(cd root && find . | cpio --quiet -o -H newc -R 0:0) >initrd
}

# The guest cannot power off, so QEMU is ended after its last line.
boots() {
	local qemu

	rm -f trace
	: >console
	fdtoverlay -i "$1" -o pi.dtb stp16dp05-gpio.dtbo
	timeout 300 qemu-system-aarch64 -M raspi3b -accel tcg,thread=single -display none \
		-monitor none -nic none -serial file:console -dtb pi.dtb -initrd initrd \
		-kernel "$HEADERS"/image/boot/vmlinuz-* -trace memory_region_ops_write -D trace \
		-append "maxcpus=1 earlycon=pl011,0x3f201000 keep_bootcon printk.devkmsg=on" &
	qemu=$!
	while kill -0 $qemu && ! grep -q 'REPORT end\|Kernel panic' console; do
		sleep 1
	done
	kill $qemu
	wait $qemu || true

	cat console
	/usr/bin/python3 "$HERE/decode_gpio.py" trace | tr '\n' ' ' >events
	rm trace
	equal "$(report driver)" "pinctrl-bcm2835 bcm2835-pwm spi_gpio leds-stp16dp05"
	equal "$(grep -c 'stp16_[a-z_]*+0x' console)" 0
}

report() {
	tr -d '\r' <console | sed -n "s/.*REPORT $1 //p" | uniq | xargs
}

echo_gives_duty_and_frame() {
	matches "$(report pwm)" "*enabled period: 50000 ns duty: 10000 ns polarity: inverse*"
	matches "$(cat events)" "* resume 0008 4008 *"
}

scan_sends_the_keys_and_finds_no_chip() {
	local pass='enter [0-9a-f]{4} window 0000 resume '

	equal "$(report scan) $(report diagnostics)" "failed error no-readback"
	# The second scan sees that the loop is still open, and lights nothing.
	grep -Eqx "0000 enter 0000 resume 0000 ($pass)+0008 4008 0000 4008 " events ||
		fail "the pins did: $(cat events)"
}

on_tree() {
	check "$1: the real drivers bind" boots "$2"
	check "$1: echo gives the duty and the frame" echo_gives_duty_and_frame
	check "$1: a scan sends the keys and finds no chip" scan_sends_the_keys_and_finds_no_chip
}

need_compilers
need_packages qemu-system-arm python3 xz-utils
prepare
on_tree "mainline tree" "$(find "$HEADERS/image" -name bcm2837-rpi-3-b.dtb)"

base=$(find "${PI_DTBS:-/dev/null}" -path '*6.12*' -name bcm2710-rpi-3-b.dtb)
if [ -n "$base" ]; then
	on_tree "Raspberry Pi tree" "$base"
else
	skip "Raspberry Pi tree" "PI_DTBS has no 6.12/bcm2710-rpi-3-b.dtb"
fi
