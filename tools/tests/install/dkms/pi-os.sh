# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For as-a-user: cases on a mock of Raspberry Pi OS. Its kernel packages are stand-ins in a
# repository of their own, and their headers are links to Debian's.

OLD=6.12.1+rpt-rpi-v8
NEW=6.12.2+rpt-rpi-v8

# mock_package NAME DEPENDS POSTINST
mock_package() {
	mkdir -p "/tmp/mock/$1/DEBIAN"
	printf '%s\n' "Package: $1" "Version: 1" "Architecture: all" "Maintainer: test <test@example.org>" \
		${2:+"Depends: $2"} "Description: mock" >"/tmp/mock/$1/DEBIAN/control"
	printf '#!/bin/sh\n%s\n' "$3" >"/tmp/mock/$1/DEBIAN/postinst"
	chmod +x "/tmp/mock/$1/DEBIAN/postinst"
	dpkg-deb -b "/tmp/mock/$1" /tmp/mock
}

become_pi_os() {
	local kernel

	for kernel in $OLD $NEW; do
		mock_package "linux-headers-$kernel" "" "mkdir -p /lib/modules/$kernel/kernel
			ln -s /usr/src/linux-headers-${KERNELS[1]} /lib/modules/$kernel/build
			run-parts --arg=$kernel /etc/kernel/header_postinst.d"
	done
	mock_package linux-headers-rpi-v8 "linux-headers-$NEW" ""
	mock_package raspberrypi-kernel-headers "" ""
	mock_package raspi-firmware "" "echo $OLD >/tmp/running"
	(cd /tmp/mock && dpkg-scanpackages . >Packages)

	mkdir /tmp/debian
	mv /lib/modules/* /tmp/debian
	mkdir -p /tmp/mock/lists/partial
	printf '%s\n' 'Dir::Etc::SourceList "/tmp/mock/sources";' 'Dir::Etc::SourceParts "-";' \
		'Dir::State::Lists "/tmp/mock/lists";' >/etc/apt/apt.conf.d/99mock
	echo "deb [trusted=yes] file:/tmp/mock ./" >/tmp/mock/sources
	apt-get update

	# shellcheck disable=SC2016 # for the stand-in
	printf '#!/bin/sh\n[ "$1" = -r ] && cat /tmp/running || exec /tmp/uname "$@"\n' >/tmp/mock/uname
	cp /bin/uname /tmp
	install /tmp/mock/uname /bin
}

# fresh_pi: it runs $OLD, and has neither the driver nor headers.
fresh_pi() {
	apt-get purge -y leds-stp16dp05-dkms 2>/dev/null || true
	make uninstall
	apt-get purge -y '^linux-headers-.*rpi-v8'
	rm -rf /lib/modules/*
	mkdir -p /lib/modules/$OLD/kernel
	echo $OLD >/tmp/running
}

become_debian() {
	fresh_pi
	apt-get purge -y raspi-firmware
	rm -r /lib/modules/* /etc/apt/apt.conf.d/99mock
	install /tmp/uname /bin
	mv /tmp/debian/* /lib/modules
}

has_driver_for() {
	matches "$(dkms status leds-stp16dp05)" "*, $1, x86_64: installed*"
}

an_unwritable_boot_partition_changes_nothing() {
	local command

	fresh_pi
	mount -t tmpfs -o size=128k firmware /boot/firmware
	trap 'umount /boot/firmware' EXIT
	mkdir /boot/firmware/overlays
	echo "# mine" >/boot/firmware/config.txt
	refused "is full*nothing has changed" make install
	mount -o remount,ro,size=1m /boot/firmware
	for command in "make install" "apt-get install -y $(echo /mnt/*.deb)"; do
		# shellcheck disable=SC2086 # a command and its arguments
		refused "/boot/firmware is read-only*nothing has changed" $command
		has_left_no_trace
		equal "$(ls /lib/modules/$OLD)" kernel
	done

	# shellcheck disable=SC2154 # from refused
	follow_advice "$refused_output"
	apt-get install -y /mnt/*.deb
	mount -o remount,ro /boot/firmware
	refused "is read-only" apt-get purge -y leds-stp16dp05-dkms
	matches "$(apt-get install -y --reinstall /mnt/*.deb)" "*The overlays stay as they were*read-only*"
	mount -o remount,rw /boot/firmware
	apt-get purge -y leds-stp16dp05-dkms
}

the_package_says_when_nothing_was_built() {
	local said

	fresh_pi
	said=$(apt-get install -y /mnt/*.deb | tee /dev/stderr)
	matches "$said" "*Nothing was built*apt install linux-headers-$OLD linux-headers-rpi-v8'*"
	no_line -i reboot <<<"$said"
	equal "$(exits 1 stp16dp05-check | grep -c "apt install linux-headers-$OLD")" 1
	follow_advice "$said"
	has_driver_for $OLD
}

the_next_kernel_gets_the_driver() {
	fresh_pi
	apt-get install -y linux-headers-$OLD
	mv /tmp/mock/linux-headers-rpi-v8_1_all.deb /tmp
	matches "$(make install)" "*Built for Linux $OLD*next kernel will lack*apt install linux-headers-rpi-v8'*"
	mv /tmp/linux-headers-rpi-v8_1_all.deb /tmp/mock

	make uninstall
	matches "$(make install KVER=$OLD)" "*Built for Linux $OLD?Built for Linux $NEW*run stp16dp05-check."
	has_driver_for $NEW
}

there_is_a_way_back_from_rpi_update() {
	local said

	fresh_pi
	apt-get install -y raspi-firmware
	mkdir -p /lib/modules/6.18.9-v8+/kernel
	echo 6.18.9-v8+ >/tmp/running
	refused "rpi-update*reinstall raspi-firmware*rpi-source" make install KVER=6.18.9-v8+
	said=$(make install)
	matches "$said" "*6.18.9-v8+, which runs now, has no driver*rpi-update*"
	matches "$(exits 1 stp16dp05-check)" "*no module for Linux 6.18.9-v8+*rpi-update*"
	refused "not installed" dpkg -s raspberrypi-kernel-headers

	follow_advice "$said"
	has_driver_for "$(uname -r)"
}
