# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A Raspberry Pi's /boot and /sys, made from its config.txt in a mount namespace.
# The driver's files there are plain ones that say "ok"; check/real-driver has the real driver.

BOOT=/boot/firmware
TREE=/sys/firmware/devicetree/base

# other_overlay NAME SOURCE [PARAMETERS]: a stand-in for one of the Pi's own
other_overlay() {
	echo "/dts-v1/; /plugin/; / { __overrides__ { ${3:-} }; }; $2" |
		dtc -q -@ -O dtb -o "overlays/$1.dtbo"
}

prepare_rig() {
	local name

	mkdir overlays modprobe.d
	touch overlays/README cmdline
	for name in stp16dp05 stp16dp05-gpio example-panel; do
		build_overlay $name overlays/$name.dtbo
	done
	other_overlay vc4-kms-v3d '&{/} { hdmi: hdmi { audio; }; };
		&{/chosen} { bootargs = "snd_bcm2835.enable_hdmi=0"; };' 'audio = <&hdmi>, "audio?";'
	for name in pi-3 pi-5; do
		dtc -q -@ -i "$TOP/kunit" -O dtb -o $name.dtb "$TEST_DIR/lib/$name.dts"
	done

	for name in sys boot; do
		mkdir $name
		mount -t tmpfs $name $name
		mount --bind $name /$name
	done
	mount --bind modprobe.d /etc/modprobe.d
	mount --bind cmdline /proc/cmdline
}

# on_pi BASE COMMAND...: with that device tree, and a fresh boot partition
on_pi() {
	BASE=$1
	case $(fdtget "$BASE" / model) in
	*"Zero 2"*) FILTERS=(pi0 pi0w pi02) ;;
	*) FILTERS=("pi$(fdtget "$BASE" / model | grep -o 'Pi [0-9]' | cut -c 4)") ;;
	esac
	find boot modprobe.d -mindepth 1 -delete
	mkdir $BOOT
	cp -r overlays $BOOT
	"${@:2}"
}

# edit LINE...: the stock config.txt, with these at its end from line 9 on
edit() {
	printf '%s\n' "$STOCK" "$@" >$BOOT/config.txt
}

# What the firmware has skipped goes to the file "skipped".
reboot() {
	local node count=0 device

	find sys -mindepth 1 -delete
	mkdir -p ${TREE%/*} /sys/bus/spi/drivers/leds-stp16dp05
	/usr/bin/python3 -B "$TOP/tools/rigs/firmware.py" "$BASE" $BOOT $TREE "${FILTERS[@]}" >skipped
	tr '\0' '\n' <$TREE/chosen/bootargs >cmdline

	while read -r node; do
		! grep -qs disabled "$node/../status" || continue
		device=/sys/bus/spi/devices/spi$((count++)).0
		mkdir -p $device
		ln -s "$node" $device/of_node
		echo ok >$device/diagnostics
		touch $device/{frame,modalias,scan_ignore}
	done < <(find $TREE -name stp16dp05@0 | sort)
}

boot_with() {
	edit "$@"
	reboot
}

# says STATUS PATTERN [OPTION]: leaves what the command said in $SAID.
says() {
	local status=0

	SAID=$("$TOP/tools/install/stp16dp05-check" "${@:3}" 2>&1) || status=$?
	echo "$SAID"
	matches "$SAID" "*$2*"
	equal $status "$1"
}

never_said() {
	# shellcheck disable=SC2053 # it is a pattern
	[[ $SAID != *$1* ]] || fail "it said '$1'"
}

has_no_complaint() {
	says 0 "ok    config.txt:*ok    every parameter took effect*ok    each pin has one job*"
	never_said "note  "
}

# Does what the command has said, reboots, and expects all to be well.
follow() {
	local wiring

	wiring=$(sed -n "/have the wires so:/,\$ { /header's pins/p }" <<<"$SAID")
	/usr/bin/python3 -B "$TEST_DIR/check/config-txt/follow.py" $BOOT <<<"$SAID"
	[[ $SAID != *"Run 'sudo make install'"* ]] || cp overlays/stp* "$(dirname "$(find $BOOT -name 'vc4*')")"
	reboot
	says 0 "ok    every parameter took effect*ok    each pin has one job*$wiring"
	[[ $SAID == *"no /dev/spidev0"* ]] || never_said "Then "
	no_line 'stp16dp05\|example' skipped
	/usr/bin/python3 "$TEST_DIR/lib/pin_owners.py" /boot/fdt | cut -d ' ' -f 1 | silent uniq -d
}

# ends_as LINE: it is ours in config.txt.
ends_as() {
	equal "$(grep '^dtoverlay=stp' $BOOT/config.txt)" "$1"
}

holds_line() {
	grep -x -- "$1" $BOOT/config.txt
}

# The four below boot with these lines, and with analogue audio off.

# passes LINE...
passes() {
	boot_with "$@" "[all]" dtoverlay= dtparam=audio=off
	has_no_complaint
}

# names PATTERN LINE...: it names that problem, and its cure works.
names() {
	boot_with "${@:2}" "[all]" dtoverlay= dtparam=audio=off
	says 1 "FAIL  *$1"
	follow
}

# turns_into OUR-LINE PATTERN LINE...
turns_into() {
	names "${@:2}"
	ends_as "$1"
}

# asks PATTERN LINE...: it cannot tell what was meant, and so has no line to paste.
asks() {
	boot_with "${@:2}" "[all]" dtoverlay= dtparam=audio=off
	says 1 "FAIL  *$1*run this again"
	never_said "with:"
}
