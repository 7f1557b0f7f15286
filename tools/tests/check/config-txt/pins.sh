# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Cases on the pins, the bus and the PWM, which differ from model to model

# Each claims its pins as the Pi's own overlay of that kind does.
make_other_overlays() {
	local state='pinctrl-names = "default"; pinctrl-0 = <&pins>;'

	other_overlay adc '&spi0 { adc@1 { reg = <1>; }; };'
	other_overlay can '&spidev0 { status = "disabled"; }; &spi0 { status = "okay";
		can: can@0 { reg = <0>; interrupt-parent = <&gpio>; interrupts = <25 2>; }; };' \
		'interrupt = <&can>, "interrupts:0";'
	other_overlay spi0-1cs '&spi0_cs_pins { brcm,pins = <8>; }; &spi0 { status = "okay"; };
		&spi0_pins { brcm,pins = <10 11>; };'
	other_overlay no-spi '&spi0 { status = "disabled"; };'
	other_overlay hifiberry '&i2s_clk_producer { status = "okay"; };'
	other_overlay audremap '&audio_pins { brcm,pins = <12 13>; };
		&{/chosen} { bootargs = "snd_bcm2835.enable_headphones=1"; };'
	other_overlay fan '&{/} { fan: gpio-fan@0 { gpios = <&gpio 12 0>; }; };' 'pin = <&fan>, "gpios:4";'
	other_overlay display '&{/} { panel { data-gpios = <&gpio 5 0>, <0>, <&gpio 24 0>; };
		spare { status = "disabled"; key { gpios = <&gpio 25 0>; }; }; };'
	other_overlay screen '&{/} { screen: screen { }; };' 'speed = <&screen>, "speed:0";'
	other_overlay hog '&gpio { hog { gpio-hog; gpios = <5 0>, <25 0>; }; };'
	other_overlay w1 "&gpio { pins: w1-pins { brcm,pins = <4>; }; }; &{/} { onewire { $state }; };" \
		'pin = <&pins>, "brcm,pins:0";'
	other_overlay two-pwms "&gpio { pins: pwm-pins { brcm,pins = <18 19>; }; }; &pwm { $state };" \
		'pin = <&pins>, "brcm,pins:0";'
	other_overlay buzzer '&{/} { beeper { pwms = <&pwm 0 100 0>; }; };'
	other_overlay uart "&gpio { pins: uart-pins { tx { pins = \"gpio14\"; }; rx { pins = \"gpio15\"; }; }; };
		&uart0 { status = \"okay\"; $state };"
}

is_pi5() {
	[ "${FILTERS[0]}" = pi5 ]
}

# are_right LINES: and the firmware skips none of our overlay's, for which dtapply would drop it.
are_right() {
	matches "$1" "\[all\]?$OURS,*"
	boot_with "$1"
	has_no_complaint
	matches "$SAID" "*has PWM channel ? to itself*"
	no_line 'of stp16dp05' skipped
	ls "$TREE/hdmi/audio"
}

takes_the_lines_that_we_print() {
	local example

	are_right "$(manual_lines)"
	for example in "$MANUAL"/*.ini; do
		boot_with "$(manual_lines "$example")"
		has_no_complaint
		no_line 'of stp16dp05' skipped
	done
	are_right "$(sh -c '. "$TOP/tools/install/boot.sh"; find_boot ""; print_next_steps' |
		awk -v RS= 'NR == 2')"
	if is_pi5; then
		no_line audio=off "$BOOT/config.txt"
	fi

	# The second release's
	boot_with "[all]" "$OURS,chips=2" dtparam=audio=off
	has_no_complaint
}

names_a_pin_with_two_of_our_jobs() {
	names "GPIO12 is both OE of stp16dp05 and LE of stp16dp05" "$OURS,le_pin=12"
	names "GPIO25 is both LE of stp16dp05-gpio and LE of stp16dp05" "$OURS" "$OURS-gpio,oe_pin=13"
	names "GPIO9 is both LE of stp16dp05 and SDO of stp16dp05" "$OURS,le_pin=9"
	names "GPIO8 is both *a chip select" "$OURS,keep_cs,le_pin=8"
	passes "$OURS,le_pin=8"
}

names_a_pin_that_cannot_be() {
	turns_into "$OURS,oe_pin=12" "oe_pin=32 does not work*header pin 32 is GPIO12" "$OURS,oe_pin=32"
	turns_into "$OURS,oe_pin=12" "oe_pin=14 does not work*can dim" "$OURS,oe_pin=14"
	turns_into "$OURS,enable_pin=14,no_pwm" "oe_pin=14 does not work" "$OURS,no_pwm,oe_pin=14"
	names "le_pin=32 does not work*GPIO12 is both" "$OURS,le_pin=32"
}

names_a_neighbour_on_the_bus() {
	turns_into "$OURS-gpio,le_pin=17" "can@0 is on SPI0's CE0*see config.txt:10: dtoverlay=can" "$OURS" dtoverlay=can
	turns_into "$OURS-gpio,le_pin=17,oe_pin=13" "CE0*GPIO12 is both OE" \
		dtoverlay=can,interrupt=12 "$OURS,keep_cs,le_pin=8"
	turns_into "$OURS-gpio" "adc@1 is on SPI0 too*keep_cs will do only if" "$OURS" dtoverlay=adc
	boot_with "$OURS,keep_cs,no_pwm" dtoverlay=adc
	says 0 "note  adc@1 is on SPI0 too; cannot tell*MISO"
	passes "$OURS,keep_cs,no_sdo" dtoverlay=adc

	boot_with "$OURS,no_pwm" "$OURS-gpio,no_oe,le_pin=17" dtoverlay=adc
	says 1 "adc@1 is on SPI0 too*Wire both chains in series"
}

names_a_later_line_that_takes_the_bus() {
	turns_into "$OURS" "config.txt:11: dtparam=spi=off switches off SPI0" "$OURS" dtoverlay= dtparam=spi=off
	boot_with dtoverlay=can "$OURS" dtoverlay= dtparam=spi=off
	says 1 "CE0"
	follow
	passes dtparam=spi=off "$OURS" dtparam=spi=off
	turns_into "$OURS-gpio" "switched off; see config.txt:10: dtoverlay=no-spi" "$OURS" dtoverlay=no-spi
	turns_into "$OURS-gpio" "SPI0 has other pins*see config.txt:10: dtoverlay=spi0-1cs" "$OURS" dtoverlay=spi0-1cs
}

notes_that_spidev_is_gone() {
	boot_with dtparam=spi=on dtoverlay=w1,pin=23 "$OURS,no_pwm"
	says 0 "note  there is no /dev/spidev0.*config.txt:9: dtparam=spi"
	follow
	ends_as "$OURS-gpio,sdi_pin=17,no_pwm"
	equal "$(fdtget -d okay /boot/fdt "$(fdtget /boot/fdt /__symbols__ spidev0)" status)" okay
}

names_a_gpio_line() {
	turns_into "$OURS,le_pin=16" "GPIO25 is both LE of stp16dp05 and driven by config.txt:10: gpio=17,25-27=op,dh" \
		dtparam=spi=on gpio=17,25-27=op,dh "$OURS"
	boot_with gpio=12=op,dh "[cm1]" gpio=25=op,dh "[all]" "$OURS,no_pwm"
	says 0 "note  config.txt:9: gpio=12=op,dh sets OE"
	boot_with gpio={0-27=ip\,pd,12=a0,9=ip\,pu,25=op} "$OURS,no_pwm"
	says 0 "sets SDO*sets LE*sets OE"
}

names_a_wrong_channel() {
	turns_into "$OURS" "uses PWM channel 1, but GPIO12 is PWM channel 0" "$OURS,pwm_channel=1"
	if is_pi5; then
		turns_into "$OURS,oe_pin=18,pwm_channel=2" "uses PWM channel 0, but GPIO18" "$OURS,oe_pin=18"
	else
		names "uses PWM channel 3, but GPIO19 is PWM channel 1" "$OURS,oe_pin=19,pwm_channel=3"
	fi
}

names_analogue_audio() {
	boot_with "$OURS,no_pwm"
	has_no_complaint
	boot_with "$OURS" dtoverlay= dtparam=audio={off,on}
	if is_pi5; then
		has_no_complaint
		return
	fi

	says 1 "analogue audio is on*see config.txt:12: dtparam=audio*silences the headphone jack"
	never_said HDMI
	follow
	boot_with "$OURS"
	echo "blacklist snd_bcm2835" >/etc/modprobe.d/quiet.conf
	has_no_complaint
}

# sound_is JACK HDMI: by the driver's parameters
sound_is() {
	equal "$(grep -o 'headphones=.' /proc/cmdline | tail -n 1) $(grep -o 'hdmi=.' /proc/cmdline | tail -n 1)" \
		"headphones=$1 hdmi=$2"
}

keeps_the_sound_that_is_wanted() {
	turns_into "$OURS,enable_pin=18,no_pwm" "GPIO12 is both OE*see config.txt:9: dtoverlay=audremap*on or off" \
		dtoverlay=audremap "$OURS"
	sound_is 1 0
	echo snd_bcm2835.enable_headphones=1 >"$BOOT/cmdline.txt"
	turns_into "$OURS,no_pwm" "used by analogue audio; see $BOOT/cmdline.txt" "$OURS"
	rm "$BOOT/cmdline.txt"

	STOCK=dtparam=audio=on boot_with "$OURS"
	says 1 "analogue audio is on*HDMI sound goes too"
	STOCK=dtparam=audio=on boot_with "[all]" "$OURS" dtoverlay= dtparam=audio=off
	says 0 "note  config.txt:5: dtparam=audio=off*HDMI sound goes too. To keep it*no audio=off*$BOOT/cmdline.txt"
	grep -o 'snd_bcm2835[^ ]*' <<<"$SAID" >"$BOOT/cmdline.txt"
	STOCK=dtparam=audio=on boot_with "$OURS"
	has_no_complaint
	sound_is 0 1
}

names_another_owner_of_a_pin() {
	turns_into "$OURS,oe_pin=13" "GPIO12 is both OE of stp16dp05 and used by gpio-fan@0; see config.txt:10: dtoverlay=fan
" "$OURS" dtoverlay=fan dtoverlay=w1
	names "GPIO25 is both LE of stp16dp05 and used by onewire; see config.txt:9: dtoverlay=w1" \
		dtoverlay=w1,pin=25 "$OURS"
	turns_into "$OURS-gpio" "GPIO10 is both SDI of stp16dp05 and used by onewire" dtoverlay=w1,pin=10 "$OURS"
	names "GPIO24 is both SDO of stp16dp05-gpio and used by panel" "$OURS-gpio" dtoverlay=display
	names "GPIO25 is both LE of stp16dp05 and used by hog" "$OURS" dtoverlay=hog
	names "GPIO15 is both CLK of stp16dp05-gpio and used by serial@*; see config.txt:10:" \
		"$OURS-gpio,clk_pin=15" dtoverlay=uart
	names "GPIO19 is both OE*i2s@*; see config.txt:9: dtoverlay=hifiberry" dtoverlay=hifiberry "$OURS,oe_pin=19"
	is_pi5 || names "GPIO18 is both OE*; see config.txt:9: dtparam=i2s" dtparam=i2s=on "$OURS,oe_pin=18"

	passes "$OURS" dtoverlay={fan\,pin=17,w1,display,uart}
	matches "$SAID" "*CLK GPIO11 (23) SDI GPIO10 (19) SDO GPIO9 (21) LE GPIO25 (22) OE GPIO12 (32)*"
	if is_pi5; then
		cp "$BOOT"/overlays/{fan,audremap-pi5}.dtbo
		boot_with dtoverlay=audremap-pi5 "$OURS"
		edit dtoverlay=audremap "$OURS"
		says 1 "GPIO12 is both OE*see config.txt:9: dtoverlay=audremap"
	fi
	boot_with gpio=0-27=a2 "$OURS"
	says 1 "No pin is free"
	never_said Replace
}

names_another_user_of_the_pwm() {
	local second=$OURS-gpio,le_pin=17,label=b,oe_pin=18

	turns_into "$OURS,oe_pin=13" "PWM channel 0 is both dimming of stp16dp05 and used by beeper; see*=buzzer" \
		"$OURS" dtoverlay=buzzer
	names "GPIO12 is both OE of stp16dp05 and used by pwm" "$OURS" dtoverlay=two-pwms,pin=12
	if is_pi5; then
		passes "$OURS" dtoverlay=two-pwms
		names "stp16dp05-gpio uses PWM channel 0, but GPIO18 is PWM channel 2" "$OURS" "$second"
	else
		turns_into "$OURS,no_pwm" "channel 0 is both dimming*used by pwm@*; see*=two-pwms*on or off" \
			"$OURS,pwm_period=25000" dtoverlay=two-pwms
		names "channel 0 is both dimming of stp16dp05-gpio and dimming of stp16dp05" "$OURS" "$second"
	fi
}

# pick WORD...: sets $picked. In a subshell, $RANDOM would not follow its seed.
pick() {
	picked=${*:RANDOM % $# + 1:1}
}

# Valid files of every spelling, with another overlay on a pin that may be one of ours
judges_random_files() {
	local round pins lines pin theirs holds

	RANDOM=${SEED:-1}
	for round in $(seq "${ROUNDS:-12}"); do
		pins=(12) lines=()
		while [ ${#pins[@]} -lt 6 ]; do
			pin=$((RANDOM % 26 + 2))
			[[ " ${pins[*]} " == *" $pin "* ]] || pins+=("$pin")
		done
		pick "${pins[@]}" "${pins[5]}"{,,,}
		theirs=$picked
		pick all "${FILTERS[0]}" cm4s none
		holds=$picked
		pick fan w1
		lines+=("[$holds]" "dtoverlay=$picked,pin=$theirs" "[all]")

		pick "$OURS-gpio," "$OURS-gpio:" "device_tree_overlay=overlays/stp16dp05-gpio.dtbo,"
		lines+=("${picked}clk_pin=${pins[1]},sdi_pin=$(printf %#x "${pins[2]}")")
		pick "" "# dtparam=le_pin=1" $'[cm1]\ndtparam=chips=9\n[all]' dtparam=audio=off
		lines+=("$picked" "dtparam=le_pin=1,sdo_pin=${pins[3]},le_pin=${pins[4]}")
		[ $((RANDOM % 2)) = 0 ] || lines=("${lines[@]:3}" "${lines[@]:0:3}")

		echo "round $round: ${lines[*]}"
		if [ "$theirs" = "${pins[5]}" ] || [[ $holds == @(cm4s|none) ]]; then
			passes "${lines[@]}"
		else
			names "GPIO$theirs is both * of stp16dp05-gpio and used by *; see config.txt:" "${lines[@]}"
		fi
	done
}

# Any neighbours, and our line with any slips, anywhere among them: one cure is enough,
# and it keeps what the line has asked for.
cures_random_files() {
	local round lines line

	RANDOM=${SEED:-1}
	for round in $(seq "${ROUNDS:-15}"); do
		pick "$OURS"{,,-gpio}{\,,\,," ",", ",.dtbo\,}
		line=$picked
		pick chips=3 chips=03 chip=3 chips=1,chips=3
		line+=$picked
		pick "" "" ,no_pwm ,oe_pin={13,18,32,35} ,le_pin={8,12,36} ,sdi_pin=4 ,enable_pin=24 ,keep_cs ,no_sdo
		line+=$picked
		pick "$line"{,,," # LEDs"} "[cm1]"$'\n'"$line"$'\n[all]' "$line"$'\n'"$line"
		lines=("$picked")

		for line in dtoverlay={fan\,pin=$((RANDOM % 2 + 12)),w1\,pin=$((RANDOM % 6 + 22)),can\,interrupt=16} \
			dtoverlay={buzzer,hifiberry} gpio=17=ip,pu dtparam=spi=on $'dtoverlay=\ndtparam=spi=off'; do
			case $((RANDOM % 6)) in
			0) lines+=("$line") ;;
			1) lines=("$line" "${lines[@]}") ;;
			esac
		done

		echo "round $round: ${lines[*]}"
		boot_with "${lines[@]}"
		SAID=$("$TOP/tools/install/stp16dp05-check") || echo "$SAID"
		follow
		equal "$(od -An -tx1 "$(find "$TREE" -name st,chain-length)")" " 00 00 00 03"
	done
}

# shellcheck disable=SC2034
PIN_CASES=(
	names_a_pin_with_two_of_our_jobs
	names_a_pin_that_cannot_be
	names_a_neighbour_on_the_bus
	names_a_later_line_that_takes_the_bus
	notes_that_spidev_is_gone
	names_a_gpio_line
	names_a_wrong_channel
	names_analogue_audio
	names_another_owner_of_a_pin
	names_another_user_of_the_pwm
)
