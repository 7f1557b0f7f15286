# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For install/udev.sh, which brings udevd and the rules.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# logs [TEXT]: what the rules have run since the last call
logs() {
	sleep 1
	udevadm settle
	if [ $# = 0 ]; then is_empty /tmp/logged; else holds /tmp/logged "$1"; fi
	: >/tmp/logged
}

fault_before_udev_runs() {
	sim fault 3 open
	load_driver
	# These two are for one case, and would slow the others.
	(use long && unbind && use mixes && unbind)
	systemd-udevd --daemon
	udevadm trigger --action=add
	logs "-p daemon.err LED chain ${CHAIN##*/}: fault 3"
}

fault_at_probe() {
	unbind
	bind
	logs "-p daemon.err LED chain ${CHAIN##*/}: fault 3"
}

later_fault() {
	sim fault 3 good
	put "$CHAIN/scan" 1
	logs
	sim fault 5 open
	put "$CHAIN/scan" 1
	logs "-p daemon.err LED chain ${CHAIN##*/}: fault 5"
}

# The rule of the first release.
uevent_follows_the_files() {
	rm /etc/udev/rules.d/90-manual.rules
	# shellcheck disable=SC2016 # for udev
	echo 'ACTION=="change", SUBSYSTEM=="spi", DRIVER=="leds-stp16dp05",' \
		'ENV{DIAGNOSTICS}=="fault*|error*", RUN+="/usr/bin/logger $attr{scan_count}"' \
		>/etc/udev/rules.d/90-released.rules
	udevadm control --reload
	unbind
	bind
	logs 1
}

# writable_by_group: the files, without the LEDs' names
writable_by_group() {
	udevadm settle
	find /sys/devices -type f -perm -g+w "$@" | sed 's|.*/spi[0-9.]*/||; s|/[^/]*:[^/]*||' |
		sort -u | xargs
}

without_the_group_nothing_opens() {
	cp /60-stp16dp05.rules /etc/udev/rules.d
	echo "root:x:0:" >/etc/group
	udevadm control --reload
	unbind
	bind
	silent writable_by_group
}

the_group_gets_our_files_alone() {
	echo "gpio:x:997:" >>/etc/group
	udevadm trigger --action=add
	put "$LED-1/trigger" timer
	files="dimmer frame lamp_test leds/brightness leds/delay_off leds/delay_on leds/trigger"
	files="$files scan scan_ignore scan_interval_ms scan_outputs"
	equal "$(writable_by_group)" "$files"
	equal "$(writable_by_group -group gpio)" "$files"
	equal "$(stat -c %G /sys/class/leds/other/brightness)" root

	unbind
	bind
	udevadm settle
	equal "$(stat -c '%G %a' "$CHAIN/frame" "$LED-0/brightness" | uniq)" "gpio 664"
}

# As brightnessctl's rule does, at "add" alone
another_group_keeps_its_file() {
	echo "input:x:996:" >>/etc/group
	echo 'ACTION=="add", SUBSYSTEM=="leds", RUN+="/bin/chgrp input /sys/class/leds/%k/brightness"' \
		>/etc/udev/rules.d/90-other.rules
	udevadm control --reload
	unbind
	bind
	udevadm settle
	put "$LED-1/trigger" timer
	udevadm settle
	equal "$(stat -c '%G %a' "$LED-1/brightness" "$LED-1/delay_on" | xargs)" "input 664 gpio 664"
}

# The manual's way for a rule of the user's own, and a change by hand
the_user_has_the_last_word() {
	# shellcheck disable=SC2016 # for udev
	echo 'ACTION=="add|bind", SUBSYSTEM=="spi", DRIVER=="leds-stp16dp05",' \
		'RUN+="/bin/chmod g-w $sys$devpath/leds/pi::indicator-5/brightness"' \
		>/etc/udev/rules.d/90-own.rules
	udevadm control --reload
	unbind
	bind
	udevadm settle
	equal "$(stat -c %a "$LED-4/brightness" "$LED-5/brightness" | xargs)" "664 644"

	chmod g-w "$CHAIN/frame"
	udevadm trigger --action=add --parent-match="$CHAIN"
	udevadm settle
	equal "$(stat -c %a "$CHAIN/frame" "$LED-5/brightness" | xargs)" "644 644"
}

any_label_works() {
	use single
	for led in "$CHAIN"/leds/*; do
		put "$led/trigger" timer
		udevadm settle
		equal "$(stat -c '%G %a' "$led/trigger" "$led/delay_on" | uniq)" "gpio 664"
	done
}

# runs COMMAND...: how many shells the rules start meanwhile
runs() {
	udevadm settle
	: >/tmp/runs
	"$@"
	udevadm settle
	wc -l </tmp/runs
}

is_open() {
	silent find "$CHAIN/frame" "$CHAIN/leds" -maxdepth 2 -type f -perm -u+w ! -name uevent \
		! \( -group gpio -perm -g+w \)
}

# With the driver first at boot, udev replays its events.
replay() {
	chgrp -R root "$CHAIN/leds" "$CHAIN/frame"
	udevadm trigger --action="$1" --parent-match="$CHAIN"
}

one_run_opens_the_chain() {
	rm /etc/udev/rules.d/90-* /bin/sh
	udevadm control --reload
	printf '#!/bin/ash\necho >>/tmp/runs\nexec /bin/ash "$@"\n' >/bin/sh
	chmod +x /bin/sh

	use long
	equal "$(runs bind)" 1
	is_open
	equal "$(runs replay add)" 1
	is_open
	equal "$(runs put "$LED-0/trigger" long-flash)" 0
	sim fault 0 open
	equal "$(runs put "$CHAIN/scan" 1)" 0

	use mixes
	between "$(runs bind)" 1 2
	ls "$LED-0/delay_on" "$LED-3/multi_intensity"
	is_open
	equal "$(runs replay change)" 1
	is_open
	unbind
	use long
	unbind
}

settings_are() {
	udevadm settle
	equal "$(cat "$CHAIN/dimmer" "$CHAIN/scan_ignore" | xargs)" "$1"
}

# Whether the driver or udev is first at boot
settings_are_kept() {
	cp /91-settings.rules /etc/udev/rules.d
	udevadm control --reload
	udevadm trigger --action=add
	settings_are "64 3-15"
	unbind
	bind
	settings_are "64 3-15"
	set_led 0 255
	watch_for 1
	gives 0 64 2

	# A new verdict leaves what was written since.
	put "$CHAIN/dimmer" 9
	sim fault 0 open
	put "$CHAIN/scan" 1
	settings_are "9 3-15"
	use single
	settings_are 255
}

# udev is held up, as on a busy system.
a_member_sets_the_timer() {
	echo "user:x:1000:997::/:/bin/sh" >/etc/passwd
	udevadm control --stop-exec-queue
	(sleep 1 && udevadm control --start-exec-queue) &
	su user -c "cd $LED-2 && sh /blink"
	equal "$(cat "$LED-2/delay_on" "$LED-2/delay_off" | xargs)" "100 900"
}

cp -a /host/root/. /
mkdir -p /run /usr/bin
printf '#!/bin/sh\necho "$*" >>/tmp/logged\n' >/usr/bin/logger
chmod +x /usr/bin/logger
# udevd does not pass on what keeps this board's programs off AVX.
echo "ENV{GLIBC_TUNABLES}=\"$GLIBC_TUNABLES\"" >/etc/udev/rules.d/10-board.rules
use pi

check "a fault from before udev ran" fault_before_udev_runs
check "a fault at probe" fault_at_probe
check "a later fault" later_fault
check "the first release's rule" uevent_follows_the_files
check "without the group nothing opens" without_the_group_nothing_opens
check "the group gets our files alone" the_group_gets_our_files_alone
check "another group keeps its file" another_group_keeps_its_file
check "the user has the last word" the_user_has_the_last_word
check "any label works" any_label_works
check "one run opens the chain" one_run_opens_the_chain
check "a member of the group sets the timer" a_member_sets_the_timer
check "settings are kept" settings_are_kept
