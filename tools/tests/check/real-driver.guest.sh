# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check, under Debian's dash, mawk and Python. /host has the config.txt that this
# board was booted from, and the kernel's command line names the $case.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

CONFIG=/boot/firmware/config.txt

# says STATUS PATTERN [OPTION...]
says() {
	status=0
	dash /bin/stp16dp05-check ${3:+"$3"} >/tmp/said 2>&1 || status=$?
	cat /tmp/said
	matches "$(cat /tmp/said)" "*$2*"
	equal $status "$1"
}

as_booted() {
	says 1 "$(cat /host/expected)"
	cp /tmp/said /host
}

finds_an_open_led() {
	says 0 "each pin has one job*has PWM channel 1 to itself*ok    spi*: ok"
	set_led 17 100
	watch_for 1
	gives 17 100 2
	sim fault 17 open
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 17"
}

all_is_well() {
	says 0 "ok    config.txt:9: dtoverlay=stp16dp05
ok    every parameter took effect
ok    each pin has one job*
ok    stp16dp05 has PWM channel 0 to itself
ok    the driver is loaded
ok    spi0.0: the driver has taken this chain
ok    spi0.0: ok*chip 1    o  o  o  o  .  .*config.txt:9: dtoverlay=stp16dp05,chips=2" --report
}

names_a_missing_module() {
	rmmod leds_stp16dp05
	says 1 "no module for Linux $(uname -r)*make install"
	mkdir -p "/lib/modules/$(uname -r)/updates"
	cp /lib/leds-stp16dp05.ko "/lib/modules/$(uname -r)/updates"
	says 1 "is not loaded*modprobe"
	rm -r /lib/modules

	mkdir /tmp/path
	echo 'echo armhf' >/tmp/path/dpkg
	echo 'echo 6.12.0+rpt-rpi-v8' >/tmp/path/uname
	chmod +x /tmp/path/*
	PATH=/tmp/path:$PATH says 1 "32-bit system on a 64-bit kernel*Install the 64-bit system"
	load_driver
}

gives_each_verdict() {
	sim fault 3 open
	sim fault 17 open
	put "$CHAIN/scan_ignore" 5
	put "$CHAIN/scan" 1
	says 1 "FAIL  spi0.0: fault 3,17
      $LABEL::indicator-3 is open or shorted: chip 0, OUT3, pin 8
      $LABEL::indicator-17 is open or shorted: chip 1, OUT1, pin 6
*chip 0    o  o  o  X  o  i  o*chip 1    o  X  o  o  .*leds=N"
	for n in $(seq 6 14); do
		sim fault "$n" open
	done
	put "$CHAIN/scan" 1
	says 1 "fault 3,6-14,17*indicator-12 is open or shorted: chip 0, OUT12, pin 17?      So are 3 more"
	put "$CHAIN/scan_ignore" 0-31
	says 0 "note  spi0.0: untested*No output was tested"
	put "$CHAIN/scan_ignore" ""

	for step in "sdo low/no-readback*chip 0    \?*no_sdo" "chips 3/chain-length*but 3 found" \
		"glitch all/unstable*--report" "deaf 1/no-response*OE and LE"; do
		sim "${step%/*}"
		refused "Input/output error" put "$CHAIN/scan" 1
		says 1 "FAIL  spi0.0: error ${step#*/}"
		sim sdo wired
		sim chips 2
		sim calm
	done
}

snapshot() {
	cat "$CHAIN/dimmer" "$CHAIN/scan_count" "$LED"-[017]/brightness "$LED"-*/trigger \
		"$LED"-2/delay_* "$LED-3/pattern"
}

dress_the_panel() {
	set_led 0 40
	put "$LED-1/trigger" default-on
	set_led 1 90
	put "$LED-2/trigger" timer
	put "$LED-2/delay_on" 70
	put "$LED-3/trigger" pattern
	put "$LED-3/pattern" "0 100 255 100"
	put "$LED-4/trigger" "$LABEL-fault"
	before=$(snapshot)
}

is_as_it_was() {
	equal "$(snapshot)" "$before"
	watch_for 1
	equal "$(state shone)" 0-3
	gives 1 90 2
}

walks_and_restores() {
	dress_the_panel
	put "$CHAIN/dimmer" 0
	dash /bin/stp16dp05-check --walk >/tmp/walked &
	for n in $(seq 0 19); do
		until grep -q "output $n: $LABEL::indicator-$n\$" /tmp/walked; do
			sleep 0.05
		done
		sleep 0.1
		shines "$n"
	done
	wait $!
	holds "$CHAIN/dimmer" 0
	put "$CHAIN/dimmer" 255
	is_as_it_was
}

restores_on_ctrl_c() {
	dress_the_panel
	(sleep 4 && kill -INT "$(pidof dash)") &
	says 130 "output 2: " --walk
	is_as_it_was
}

a_killed_walk_leaves_no_trace() {
	dress_the_panel
	dash /bin/stp16dp05-check --walk >/tmp/walked &
	until grep -q "output 5: " /tmp/walked; do
		sleep 0.05
	done
	kill -KILL $!
	shines 5
	sleep 10
	is_as_it_was
}

an_alarm_outlasts_a_walk() {
	put "$CHAIN/scan_ignore" 9
	set_led 9 255
	(sleep 3 && set_led 0 255 && sim mark && sleep 1 && equal "$(output 0 lit_ns)" 0) &
	says 0 "output 0: *output 9: *output 19: " --walk
	wait $!
	between "$(output 9 longest_dark_ns)" 0 2000000
	shines 0,9
}

reports_and_changes_nothing() {
	put /dev/kmsg "Kernel command line: $(cat /proc/cmdline) ip=10.0.0.2::::secret-raspi nfsroot=/srv/spi"
	unbind
	bind
	dress_the_panel
	says 0 "Raspberry Pi 3*(this needs Python 3.9 or later)*latch-gpios: *scan_count: 1*after window:*diagnostics: ok*marking" \
		--report
	for line in "systemd[1]: Hostname set to <raspi-secret>." "spi-secret.service: Failed" \
		'audit: name="/home/secret/stp16dp05/pwm.py"' "pinctrl-bcm2835 d000000.gpio: pin gpio12 is taken"; do
		put /dev/kmsg "$line"
	done
	says 0 "kernel log*leds-stp16dp05 spi0.0: diagnostics: ok*pin gpio12 is taken" --report
	no_line secret /tmp/said
	is_as_it_was
	says 2 "unknown option '--wlak'*usage" --wlak
}

# as_user OPTION: what the command says to someone who is not root
as_user() {
	mkdir -p /etc
	chmod 1777 /tmp
	echo "user:x:1000:1000::/:/bin/sh" >/etc/passwd
	su user -c "dash /bin/stp16dp05-check $1" 2>&1 || echo "status $?"
}

says_what_needs_more_rights() {
	matches "$(as_user --walk)" "*no permission to light the LEDs*group gpio*status 1"
	matches "$(as_user --report)" "*(this needs sudo*"

	chmod 666 "$CHAIN/lamp_test"
	matches "$(as_user --walk)" "*output 1: $LABEL::indicator-1*output 19: $LABEL::indicator-19"

	unbind
	put /proc/sys/kernel/dmesg_restrict 1
	matches "$(as_user "")" "*did not take this chain?      Run this with sudo*"
	bind
}

names_a_file_that_it_may_not_read() {
	chmod 600 $CONFIG
	matches "$(as_user "")" "FAIL  cannot read $CONFIG: Permission denied?      Run this with sudo*"
}

# gives_reason REASON LINE...: with those lines at the end of the log
gives_reason() {
	reason=$1
	shift
	for line; do
		put /dev/kmsg "$line"
	done
	says 1 "${CHAIN##*/}: the driver did not take this chain$reason
"
}

# As Linux 6.1 and later ones word it, and as the pin controller does
gives_the_logs_reason() {
	device=${CHAIN##*/}
	ours="leds-stp16dp05 $device:"
	failed="probe with driver leds-stp16dp05 failed with error"

	unbind
	gives_reason ": $failed -12" "$ours diagnostics: ok" "$ours $failed -12"
	gives_reason ": probe failed with error -5" "leds-stp16dp05: probe of $device failed with error -5"
	gives_reason ": cannot do that" "$ours cannot do that" "$ours $failed -5"
	gives_reason ": error -ENODEV: no such thing" "$ours error -ENODEV: no such thing"
	gives_reason ": pin gpio11 already requested by spi0; cannot claim for $device" \
		"pinctrl-bcm2835 gpio: pin gpio11 already requested by spi0; cannot claim for $device" \
		"$ours Error applying setting, reverse things back" "$ours $failed -22"
	gives_reason ": waiting: no PWM" "spi $device: deferred probe pending: no PWM"
	gives_reason ", and the kernel's log has no reason" "$ours diagnostics: ok"
	bind
}

tells_root_what_a_report_lacks() {
	umount /sys/kernel/debug
	says 0 "last scan?(this needs debugfs on /sys/kernel/debug)" --report
	mount -t debugfs debugfs /sys/kernel/debug
	no_line sudo /tmp/said
}

says_what_takes_python() {
	says 0 "note  config.txt, the pins and the PWM are left out: that takes Python 3.9 or later
ok    the driver is loaded*ok    spi0.0: ok*chip 1    o  o  o  o  .  ."
}

takes_a_chain_from_another_overlay() {
	says 0 "spi0.0: the driver has taken this chain*unsupported no-enable"
}

walks_named_leds() {
	mix=$CHAIN/leds/$LABEL:rgb:status
	put "$mix/multi_intensity" "1 2 3"
	says 0 "chip 0    o  o  o  .  o  o  o  .*output 0: $LABEL:green:power*output 4: $LABEL:rgb:status" --walk
	holds "$mix/multi_intensity" "1 2 3"
	matches "$(cat "$CHAIN"/leds/*heartbeat/trigger)" "*\[heartbeat\]*"

	sim fault 5 open
	put "$CHAIN/scan" 1
	says 1 "$LABEL:rgb:status is open or shorted: chip 0, OUT5, pin 10"
}

walks_any_label() {
	label='a|b [c]\n*'
	first=$CHAIN/leds/$label::indicator-0
	second=$CHAIN/leds/$label::indicator-1
	put "$first/trigger" timer
	put "$first/delay_on" 70
	printf %s "$label-fault" >"$second/trigger"
	put "${first%0}2/brightness" 40
	before=$(cat "$CHAIN"/leds/*/trigger "$first/delay_on" "${first%0}2/brightness")

	says 0 "output 0: a|b ?c??n?::indicator-0*output 2: a|b" --walk
	no_line 'could not\|cannot' /tmp/said
	equal "$(cat "$CHAIN"/leds/*/trigger "$first/delay_on" "${first%0}2/brightness")" "$before"
}

shows_control_characters() {
	shown="K$(printf '\303\274')che[?][[]2J[?]"
	sim fault 0 open
	put "$CHAIN/scan" 1
	says 1 "$shown::indicator-0 is open*label: $shown" --report
	no_line "$(printf '[\033\233]')" /tmp/said
	says 1 "output 0: $shown::indicator-0" --walk
}

unsupported_is_no_problem() {
	says 0 "note  spi0.0: unsupported no-readback*needs the last SDO"
}

cp -a /host/root/. /
ln -sf /usr/bin/mawk /bin/awk
rm -r /host/root
cp /host/config.txt $CONFIG
load_driver

# shellcheck disable=SC2154
if [ "$case" = healthy ]; then
	on "$HOSTS" all_is_well names_a_file_that_it_may_not_read
	rm /bin/python3
	on "$HOSTS" says_what_takes_python names_a_missing_module walks_and_restores restores_on_ctrl_c \
		a_killed_walk_leaves_no_trace an_alarm_outlasts_a_walk reports_and_changes_nothing \
		tells_root_what_a_report_lacks gives_the_logs_reason gives_each_verdict \
		says_what_needs_more_rights
else
	use stp16dp05
	check "$case" "$case"
fi
