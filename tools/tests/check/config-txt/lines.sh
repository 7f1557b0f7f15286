# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Cases on the text of config.txt, which are alike on every model

OURS=dtoverlay=stp16dp05

names_a_missing_line() {
	turns_into $OURS,chips=1 "has no $OURS line"
	turns_into $OURS,chips=2,leds=3 "config.txt:10: $OURS is under \[cm5\]" "[cm5]" $OURS,chips=2 dtparam=leds=3
	turns_into $OURS-gpio,chips=2,leds=3 "config.txt:10: $OURS-gpio loads it a second time" \
		$OURS-gpio,chips=2{,} dtparam=leds=3,audio=off
	asks "a second time, after config.txt:9*For two chains" $OURS $OURS,le_pin=17,oe_pin=13
	asks "do not want" $OURS,chips={4,1}
	rm "$BOOT/overlays/stp16dp05.dtbo"
	names "finds no $BOOT/overlays/stp16dp05.dtbo*make install" $OURS
}

names_a_bad_value() {
	turns_into $OURS,speed=4000000 "speed=4M does not work; the device tree has 4000000*no unit" $OURS,speed=4M
	turns_into $OURS,speed=500000,rext=4700,scan_interval=5000,le_pin=17 "rext=4k7 does not work*no unit" \
		$OURS,rext=4k7,speed=500kHz,scan_interval=5s,le_pin=GPIO17
	turns_into $OURS,chips=8 "chips=08 does not work; the device tree has 1*octal" $OURS,chips=08
	turns_into $OURS,chips=10 "chips=010 does not work; the device tree has 8*octal" $OURS,chips=010
	asks "Correct part=STP16D05" $OURS,part=STP16D05
	asks "Correct pwm_period=1kHz" $OURS,pwm_period=1kHz
	asks "Correct latch_pin=17" $OURS,latch_pin=17
	passes $OURS,scan_interval=off
	names "config.txt:10: chip=2 does not work*stp16dp05 has no such parameter" $OURS dtparam=chip=2
	holds_line dtparam=chips=2
}

knows_every_part() {
	local part

	passes $OURS,part=stp08cp05,no_pwm
	for part in $(known_parts); do
		edit "$OURS,part=${part^^}XTTR"
		says 1 "package's letters*$OURS,part=$part
"
	done
}

names_a_parameter_of_the_other_overlay() {
	turns_into $OURS-gpio,clk_pin=5 "clk_pin=5 does not work*belongs to stp16dp05-gpio" $OURS,clk_pin=5
	turns_into $OURS-gpio "keep_cs=on does not work*belongs to stp16dp05." $OURS-gpio,keep_cs
}

says_reboot_after_an_edit() {
	passes "[pi4]" "[pi3]" $OURS,chips=0x2
	edit $OURS,chips=3 dtoverlay= dtparam=audio=off
	says 1 "chips=3 has not taken effect; the device tree has 2?      Reboot."
	edit $OURS $OURS-gpio,no_oe,le_pin=17
	says 1 "$OURS-gpio has not been applied?      Reboot."
	never_said "every parameter"
	edit $OURS-gpio dtoverlay= dtparam=audio=off
	says 1 "$OURS-gpio has not been applied?      Reboot."
	boot_with $OURS,no_pwm dtoverlay= dtparam=spi=off
	edit $OURS,no_pwm
	says 1 "is switched off?      Reboot."
	boot_with $OURS,no_pwm,pwm_channel=2
	says 0 "pwm_channel=2 has no use"
	never_said "every parameter"
	boot_with $OURS-gpio,oe_pin=13,sdo_pin=5,no_oe,no_sdo
	says 0 "sdo_pin=5 has no use*oe_pin=13 has no use"

	passes $OURS,chips=3,label=sign,enable_pin=17
	edit "#$OURS"
	says 1 "no $OURS line, so the chain is gone after a reboot"
	follow
	ends_as $OURS,label=sign,chips=3,enable_pin=17,no_pwm
}

# The line has no effect yet, so the clashes are not in the running tree.
one_cure_serves_all() {
	boot_with dtoverlay={can,fan} "$OURS chips=2,lebel=x"
	says 1 "not been applied*lebel=x*CE0*GPIO25 is both*GPIO12 is both*analogue audio*headphone jack"
	follow
	ends_as $OURS-gpio,label=x,chips=2,le_pin=17,oe_pin=13
}

names_a_long_line() {
	names "does not work*The line has 99 characters" "$OURS,chips=2,label=$(printf %065d 0)"
	holds_line "dtparam=chips=2"
}

names_lines_that_end_in_cr() {
	edit $OURS,chips=2 dtoverlay= dtparam=audio=off
	sed -i -z 's/\n/\r/g' "$BOOT/config.txt"
	reboot
	says 1 "FAIL  the lines of $BOOT/config.txt end in CR alone"
	follow
}

names_an_own_overlay_above_the_chain() {
	names "config.txt:9: dtoverlay=example-panel has no chain" dtoverlay=example-panel $OURS
	names "under \[cm5\]" "[cm5]" $OURS "[all]" dtoverlay=example-panel
	names "under \[cm5\]" "[cm5]" $OURS dtoverlay=example-panel
	find "$TREE" -name multi-led@4 | grep .
	passes $OURS dtoverlay=example-panel
}

notes_audio_off_in_the_displays_scope() {
	boot_with dtparam=audio=off $OURS dtparam=audio=off
	says 0 "config.txt:9: dtparam=audio=off goes to vc4-kms-v3d"
}

# The header by the Pi's documentation, each GPIO with its pin
knows_the_header() {
	local pair name

	passes $OURS
	for pair in 5:29 6:31 12:32 13:33 19:35 16:36 26:37 20:38 21:40; do
		edit $OURS,enable_pin=${pair#*:}
		says 1 "header pin ${pair#*:} is GPIO${pair%:*}.*$OURS,enable_pin=${pair%:*}
"
	done
	for pair in 2:3 3:5 4:7 14:8 15:10 17:11 27:13 22:15 23:16 24:18; do
		passes $OURS,le_pin=${pair%:*}
		matches "$SAID" "*LE GPIO${pair%:*} (${pair#*:})*"
	done
	for name in 28 34 41 4294967295; do
		edit $OURS,oe_pin=$name
		says 1 "oe_pin=$name does not work*takes a GPIO's number*Correct oe_pin=$name"
	done
}

tells_header_pins_from_gpios() {
	local name

	for name in le_pin enable_pin clk_pin sdi_pin sdo_pin; do
		turns_into $OURS-gpio,$name=16 "$name=36 does not work*header pin 36 is GPIO16" $OURS-gpio,$name=36
	done
	names "have the wires so:*LE GPIO22 (15)*le_pin=22 means GPIO22. Header pin 22 is GPIO25." \
		$OURS,oe_pin=32,le_pin=22
	matches "$SAID" "*Header pin 22 is GPIO25*Header pin 12 is GPIO18*"
	boot_with $OURS,no_pwm,le_pin=36
	printf 'Raspberry Pi Compute Module 3 Rev 1.0\0' >"$TREE/model"
	has_no_complaint
}

follows_the_prefixes() {
	mkdir "$BOOT/current"
	mv "$BOOT/overlays" "$BOOT/current"
	passes os_prefix=current/ "[tryboot]" os_prefix=new/ "[all]" $OURS
	# After a kernel update, Ubuntu boots from new/ once, and then renames it.
	printf 'new/\0' >"$TREE/chosen/os_prefix"
	has_no_complaint

	cp -r "$BOOT/current/overlays" "$BOOT"
	rm "$BOOT/current/overlays/stp16dp05.dtbo"
	boot_with os_prefix=current/ $OURS
	says 1 "finds no $BOOT/current/overlays/stp16dp05.dtbo"
	rm "$BOOT/current/overlays/README"
	passes os_prefix=current/ $OURS

	mv "$BOOT/overlays/stp16dp05.dtbo" "$BOOT/my-stp16dp05.dtbo"
	mv "$BOOT/overlays/vc4-kms-v3d.dtbo" "$BOOT/my-vc4-kms-v3d.dtbo"
	passes overlay_prefix=my- $OURS
}

# One card for many Pis. This is a Pi 3 B, type 8, whose serial number ends in 00c0ffee.
tells_filters_by_the_running_system() {
	FILTERS+=(0x00c0ffee board-type=0x8)
	boot_with "[0x12345678]" $OURS,chips=3 "[0x00C0FFEE]" $OURS,chips=2,no_pwm \
		"[board-type=0x11]" dtparam=leds=4 "[board-type=0x8]" dtparam=leds=5 "[tryboot]" $OURS
	mkdir "$TREE/system"
	printf '\0\242\040\202' >"$TREE/system/linux,revision"
	printf '1000000000c0ffee\0' >"$TREE/serial-number"
	has_no_complaint

	printf '1000000000000001\0' >"$TREE/serial-number"
	says 1 "config.txt:10: $OURS is under \[0x...\], which this Pi skips"
	names "config.txt:11: $OURS is under \[none\]" "[none]" "[HDMI:0]" $OURS
}

says_when_it_cannot_tell_a_filter() {
	local filter

	for filter in gpio4=1 EDID=DEL-X boot_count\>1; do
		boot_with $OURS,chips=2,no_pwm "[$filter]" dtparam=chips=3 $OURS-gpio $OURS,chips=4
		says 0 "$OURS-gpio has not been applied; cannot tell*:11: chips=3 is not in effect, perhaps"
		never_said "every parameter"
	done
	FILTERS+=(gpio4=1)
	passes $OURS,chips=2 "[gpio4=1]" dtparam=chips=3
	names "has not been applied, perhaps because of \[gpio4=0\]" "[gpio4=0]" $OURS
}

takes_the_firmwares_other_spellings() {
	local line

	passes $OURS,chips=2,no_pwm
	for line in device_tree_overlay=stp16dp05,chips=2 $OURS:chips=2,no_pwm=1 "dtoverlay stp16dp05" \
		dtoverlay=overlays/stp16dp05.dtbo,chips=0x2 dtoverlay=STP16DP05 $OURS-overlay,no_pwm=ON \
		"$OURS"$'\ndevice_tree_param=chips=2,no_sdo=no,i2s' " $OURS,chips=2 "; do
		edit "$line"
		has_no_complaint
	done
	passes "$OURS,label=Bob's sign#1|2"
}

names_the_flaw_in_a_line() {
	local two=$OURS,chips=2

	turns_into $OURS "config.txt:9: $OURS finds no overlay*comment needs a line of its own" "$OURS # LEDs"
	turns_into $two "config.txt:9: $OURS.dtbo finds no overlay" $OURS.dtbo,chips=2
	turns_into $OURS "finds no overlay" "dtoverlay=$BOOT/overlays/stp16dp05.dtbo"
	turns_into $OURS,part=stp16cp05 "finds no overlay" dtoverlay=stp16cp05
	names "config.txt:10: $OURS-gpio finds no overlay" $OURS "$OURS-gpio#second"
	turns_into $OURS "has not been applied*spaces" "dtoverlay = stp16dp05"
	turns_into $two "has not been applied*a comma, not a space" "$OURS chips=2"
	turns_into $two "has not been applied*quotes" 'dtoverlay="stp16dp05,chips=2"'
	turns_into $OURS "has not been applied*lower case" DTOVERLAY=stp16dp05
	turns_into $two "chips=2 does not work*spaces" "$OURS, chips=2"
	names "chips=2 does not work*spaces" $OURS "dtparam=chips = 2"
	turns_into $two "chips=2 does not work*comment needs a line" "$OURS,chips=2 # panel"
	turns_into "$OURS,label=a b" "the device tree has \"a b\"*quotes" "$OURS,label=\"a b\""
	turns_into $OURS,scan_lit_only "scan_lit_only=ON does not work*lower case" $OURS,scan_lit_only=ON
}

warns_of_a_flaw_before_the_reboot() {
	passes $OURS,chips=2,no_pwm
	edit "$OURS, chips=2"
	says 0 "note  config.txt:9: the firmware may misread this line*spaces*Replace config.txt:9 with:??$OURS,chips=2?"
	edit "$OURS # LEDs"
	says 1 "finds no overlay"
	edit "$OURS # LEDs" $OURS
	says 0 "note  config.txt:9: *but another line loads it"
	names "CE0" "$OURS # LEDs" $OURS dtoverlay=can
}

names_a_parameter_in_the_wrong_place() {
	local name

	turns_into $OURS,chips=2 "config.txt:9: chips=2 does not work*goes to vc4-kms-v3d" dtparam=chips=2 $OURS
	turns_into $OURS,speed=1000 "config.txt:11: speed=1000 does not*goes to the base tree" \
		$OURS dtoverlay= dtparam=speed=1000,i2s=on
	holds_line dtparam=i2s=on
	passes $OURS dtoverlay=screen dtparam=speed=1000

	passes $OURS,no_pwm
	for name in $(printf '%s\n' "$BOOT"/overlays/stp*.dtbo | xargs -I % fdtget -p % /__overrides__ | sort -u); do
		edit "dtparam=$name=$([ "$name" = no_pwm ] && echo off || echo 3)" $OURS
		says 1 "config.txt:9: $name=*goes to vc4-kms-v3d"
	done
}

tells_a_typo_from_another_models_parameter() {
	local name

	boot_with $OURS,no_pwm dtparam=pciex1_gen=3,uart1,spi=on
	says 0 "note  config.txt:10: neither*'pciex1_gen'; it may be another model's*every parameter took"
	never_said "'spi'"
	for name in dtparam={Chips,lesd,oe-pin,sped,clk_pin} $OURS,count; do
		edit $OURS "$name=2"
		says 1 "FAIL  config.txt:10: ${name##*[=,]}=2 does not work"
	done
}

names_the_wrong_file() {
	echo "# $OURS" >/boot/config.txt
	names "has no $OURS line"
	passes $OURS

	printf '%s\n' "DO NOT EDIT THIS FILE" $OURS,chips=2 dtparam=i2s=on >/boot/config.txt
	turns_into $OURS,chips=2 "/boot/config.txt:2: $OURS is not read, since the firmware takes $BOOT/config.txt"
	boot_with $OURS,no_pwm
	says 0 "note  /boot/config.txt has device tree lines too"
	ln -sf firmware/config.txt /boot/config.txt
	has_no_complaint
}

knows_where_else_a_chain_comes_from() {
	passes $OURS,no_pwm $OURS-gpio,no_oe,le_pin=17
	edit $OURS "[pi4]" $OURS-gpio
	says 1 "$OURS-gpio is under \[pi4\]"
	edit $OURS
	says 1 "no $OURS-gpio line, so the chain is gone"
	mkdir "$TREE/hat"
	echo Sign >"$TREE/hat/product"
	says 0 "cannot tell whether the chain is the HAT's"

	mv "$BOOT"/overlays/{stp16dp05,my-sign}.dtbo
	boot_with dtoverlay=my-sign,no_pwm
	says 0 "no $OURS line, but the device tree has a chain*each pin has one job"
	never_said "every parameter"
}

reports_other_overlays_and_nothing_private() {
	printf '%s\n' "dtoverlay=w1,pin=4 # secret" "dtparam=bdaddr=5ec2e75ec2e7,id='my secret'" >"$BOOT/more.txt"
	boot_with "# dtoverlay=secret" "[0x5ec2e700]" $OURS-gpio "[EDID=secret]" "[all] # secret" \
		"include more.txt" dtoverlay=fan,pin=17,name=secret,mac=112233445566 os_prefix=secret/ \
		dtoverlay=/secret/own.dtbo "$OURS,no_pwm,label=sign" "dtparam=chips=2 # secret"
	printf '5ec2e7115ec2e711\0' >"$TREE/serial-number"
	echo "ip=secret snd_bcm2835.enable_headphones=0" >cmdline

	says 1 "config.txt:11: $OURS-gpio (skipped)*more.txt:1: dtoverlay=w1,pin=4
*dtoverlay=fan,pin=17,name=...*label=sign*GPIO17 is used by gpio-fan@0" --report
	never_said secret
	never_said 5ec2e7
	never_said 11223344
}

# shellcheck disable=SC2034
LINE_CASES=(
	names_a_missing_line
	names_a_bad_value
	knows_every_part
	names_a_parameter_of_the_other_overlay
	says_reboot_after_an_edit
	one_cure_serves_all
	names_lines_that_end_in_cr
	names_an_own_overlay_above_the_chain
	names_a_long_line
	notes_audio_off_in_the_displays_scope
	knows_the_header
	tells_header_pins_from_gpios
	follows_the_prefixes
	tells_filters_by_the_running_system
	says_when_it_cannot_tell_a_filter
	takes_the_firmwares_other_spellings
	names_the_flaw_in_a_line
	warns_of_a_flaw_before_the_reboot
	names_a_parameter_in_the_wrong_place
	tells_a_typo_from_another_models_parameter
	names_the_wrong_file
	knows_where_else_a_chain_comes_from
	reports_other_overlays_and_nothing_private
)
