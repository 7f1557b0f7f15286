# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For as-a-user, on the mock of Raspberry Pi OS: a user without root pastes the manual's commands
# to install, to upgrade from earlier releases, and to remove.

# shellcheck source=tools/tests/lib/manual.sh
. /mnt/repo/tools/tests/lib/manual.sh

UPSTREAM=/home/pi/upstream

page() {
	pastes pi raspberry-pi "$1"
}

# publish TREE: as the next commit of the repository that the user clones
publish() {
	find $UPSTREAM -mindepth 1 -maxdepth 1 ! -name .git -exec rm -r {} +
	tar -C "$1" --exclude=.git --exclude=.build -c . | tar -C $UPSTREAM -x
	chown -R pi /home/pi
	su pi -c "cd $UPSTREAM && git init -q && git add . &&
		git -c user.name=test -c user.email=test@example.org commit -qm next"
}

# begin_with TREE: on a Pi that runs the newest kernel
begin_with() {
	rm -rf /home/pi/leds-stp16dp05 $UPSTREAM
	mkdir $UPSTREAM
	echo /home/pi >/home/pi/folder
	publish "$1"
	echo "# mine" >/boot/firmware/config.txt
	page "git clone" <<<$UPSTREAM
}

# Each file that is installed, but for the module, which has the time of its build
installed_files() {
	find /boot/firmware/overlays /usr/{src,share}/leds-stp16dp05* /usr/bin/stp16dp05{,-check} \
		/lib/udev/rules.d/60-stp16dp05.rules -type f -exec cksum {} + | sort -k 3
}

has_this_release() {
	equal "$(dkms status leds-stp16dp05)" "leds-stp16dp05/$VERSION, $NEW, x86_64: installed"
	equal "$(modinfo -F version -k "$NEW" leds-stp16dp05)" "$VERSION"
	matches "$(exits 1 stp16dp05-check --report)" "*driver version: none loaded, $VERSION installed*"
}

# removes install|deb
removes() {
	if [ "$1" = deb ]; then page purge; else page uninstall; fi
	echo "# mine" >/boot/firmware/config.txt
	is_gone
}

installs_as_the_manual_says() {
	begin_with /mnt/repo
	page "apt update"
	page "make install"
	has_this_release
	installed_files >/tmp/files-install

	page "dtc "
	rm /boot/firmware/overlays/example-panel.dtbo
	page "make deb"
	has_this_release
	equal "$(dpkg-query -W -f '${Version}' leds-stp16dp05-dkms)" "$VERSION"
	installed_files >/tmp/files-deb
	removes deb
}

installs_as_the_readme_says() {
	pastes pi README "make install"
	has_this_release
	equal "$(grep . /boot/firmware/config.txt)" "$(echo "# mine" && manual_lines "")"
	removes install
}

# upgrades RELEASE install|deb: to just what a first install gives
upgrades() {
	begin_with "/mnt/$1"
	page "leds-stp16dp05 && $([ "$2" = deb ] || echo "sudo ")make $2"
	has_driver_for "$NEW"
	silent modinfo -F version -k "$NEW" leds-stp16dp05

	publish /mnt/repo
	page "git pull"
	matches "$(cat /tmp/output)" "*leds-stp16dp05 ($VERSION)*"
	if [ "$2" = deb ]; then page "make deb"; else page "make install"; fi
	has_this_release
	installed_files | diff - "/tmp/files-$2"
	equal "$(cat /boot/firmware/config.txt)" "# mine"
	removes "$2"
}

follow_the_manual() {
	local release way

	fresh_pi
	rm -r /lib/modules/*
	echo "$NEW" >/tmp/running
	apt-get install -y linux-headers-rpi-v8
	useradd -m -s /bin/bash pi
	echo "pi ALL=(ALL) NOPASSWD: ALL" >/etc/sudoers.d/pi
	pushd /tmp || exit
	split_manual install
	popd || exit

	check "installs as the manual says" installs_as_the_manual_says
	check "installs as the README says" installs_as_the_readme_says
	[ -d /mnt/release-3 ] || return 0
	for release in release-2 release-3; do
		for way in install deb; do
			check "upgrades from $release by make $way" upgrades $release $way
		done
	done
	check "all the manual's commands to install are pasted" all_are_pasted
}
