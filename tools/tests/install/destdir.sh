# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "make install" and "make uninstall" with DESTDIR, on each layout of the boot partition.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

honours_destdir() {
	make -C repo install DESTDIR="$PWD/stage"
	ls stage/usr/src/leds-stp16dp05-"$VERSION"/{dkms.conf,Kbuild,drivers/leds/stp16dp05/chip/pins.c}
	ls stage/boot/firmware/overlays/stp16dp05{,-gpio}.dtbo
	ls stage/usr/bin/stp16dp05{,-check} stage/usr/share/man/man1/stp16dp05{,-check}.1
	make -C repo uninstall DESTDIR="$PWD/stage"
	silent find stage -type f
}

# slice_option_after [VARIABLE]: as DKMS will find it after "make install" with that
slice_option_after() {
	make -s -C repo install DESTDIR="$PWD/choice" "$@" >/dev/null
	# shellcheck disable=SC2016 # for make
	make -s -C choice/usr/src/leds-stp16dp05-"$VERSION" -f Kbuild KBUILD_EXTMOD=. src=. \
		--eval 'option: ; @echo $(CONFIG_LEDS_STP16DP05_SLICE)' option
}

keeps_the_choice_of_build() {
	equal "$(slice_option_after CONFIG_LEDS_STP16DP05_SLICE=n)" n
	equal "$(slice_option_after)" y
}

finds_the_older_boot_directory() {
	mkdir -p old/boot/overlays
	matches "$(make -C repo install DESTDIR="$PWD/old")" "* /boot/config.txt*"
	ls old/boot/overlays/stp16dp05.dtbo
}

# overlays_in ROOT: the folders that have both
overlays_in() {
	(cd "$1" && find boot etc -name '*stp16dp05*.dtbo' | sed 's/stp16dp05.*//' | sort | uniq -d | xargs)
}

# Ubuntu from 25.10 on, with a kernel update in new/ that waits for the reboot
honours_os_prefix() {
	mkdir -p ubuntu/boot/firmware/{current,new}/overlays ubuntu/etc/flash-kernel
	printf '[all]\r\nos_prefix=current/\r\n[tryboot]\r\nos_prefix=new/\r\n' >ubuntu/boot/firmware/config.txt
	matches "$(make -C repo install DESTDIR="$PWD/ubuntu")" "* /boot/firmware/config.txt*"
	equal "$(overlays_in ubuntu)" \
		"$(echo boot/firmware/{current,new}/overlays/ etc/flash-kernel/dtbs/overlays/)"

	mv ubuntu/boot/firmware/{current,old}
	mv ubuntu/boot/firmware/{new,current}
	make -C repo uninstall DESTDIR="$PWD/ubuntu"
	equal "$(find ubuntu -type f)" ubuntu/boot/firmware/config.txt
}

honours_overlay_prefix() {
	mkdir -p prefix/{boot/{mine,firmware},etc,proc,sys/firmware/devicetree/base/chosen}
	touch prefix/boot/{,firmware/}config.txt
	echo "/dev/mmcblk0p1 /boot vfat rw 0 0" >prefix/proc/mounts
	printf 'mine/x-\0' >prefix/sys/firmware/devicetree/base/chosen/overlay_prefix
	matches "$(make -C repo install DESTDIR="$PWD/prefix")" "* /boot/config.txt*"
	equal "$(overlays_in prefix)" boot/mine/x-
}

# next_steps_for CONFIG.TXT
next_steps_for() {
	mkdir -p lost/boot/firmware
	echo "$1" >lost/boot/firmware/config.txt
	make -C repo install DESTDIR="$PWD/lost"
}

says_what_its_lines_cost() {
	matches "$(next_steps_for dtparam=i2c=on,spi=on)" "*silence analogue*silence HDMI too*takes away /dev/spidev0*"
	next_steps_for "$STOCK" | no_line 'HDMI\|spidev'
}

need_packages device-tree-compiler
copy_tree repo
check "honours DESTDIR" honours_destdir
check "keeps the choice of build" keeps_the_choice_of_build
check "finds the older boot directory" finds_the_older_boot_directory
check "honours os_prefix" honours_os_prefix
check "honours overlay_prefix" honours_overlay_prefix
check "says what its lines cost" says_what_its_lines_cost
