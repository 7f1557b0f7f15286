# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The commands as a whole, on a Raspberry Pi's /boot and /sys in a mount namespace. The driver's
# files there are plain ones that say "ok"; check/real-driver has the real driver.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

BOOT=/boot/firmware
TREE=/sys/firmware/devicetree/base
OURS=dtoverlay=stp16dp05
CHECK=$TOP/tools/install/stp16dp05-check

prepare_rig() {
	local name

	mkdir overlays modprobe.d bin
	touch overlays/README cmdline
	for name in stp16dp05 stp16dp05-gpio; do
		build_overlay $name overlays/$name.dtbo
	done
	dtc -q -@ -O dtb -o overlays/vc4-kms-v3d.dtbo <<-SOURCE
		/dts-v1/; /plugin/; / { __overrides__ { audio = <&hdmi>, "audio?"; }; };
		&{/} { hdmi: hdmi { audio; }; }; &{/chosen} { bootargs = "snd_bcm2835.enable_hdmi=0"; };
	SOURCE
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
	ln -s /usr/bin/python3 bin
	PATH=$PWD/bin:$PATH
}

# on_pi BASE COMMAND...: with that device tree, and a fresh boot partition
on_pi() {
	BASE=$1
	case $(fdtget "$BASE" / model) in
	*"Zero 2"*) FILTERS=(pi0 pi0w pi02) ;;
	*) FILTERS=("pi$(fdtget "$BASE" / model | grep -o 'Pi [0-9]' | cut -c 4)") ;;
	esac
	find boot -mindepth 1 -delete
	mkdir $BOOT
	cp -r overlays $BOOT
	"${@:2}"
}

# boot_with LINE...: after the stock config.txt. What the firmware has skipped goes to "skipped".
boot_with() {
	local node count=0 device

	printf '%s\n' "$STOCK" "$@" >$BOOT/config.txt
	find sys -mindepth 1 -delete
	mkdir -p ${TREE%/*} /sys/bus/spi/drivers/leds-stp16dp05
	/usr/bin/python3 -B "$TOP/tools/rigs/firmware.py" "$BASE" $BOOT $TREE "${FILTERS[@]}" >skipped
	tr '\0' '\n' <$TREE/chosen/bootargs >cmdline

	while read -r node; do
		device=/sys/bus/spi/devices/spi$((count++)).0
		mkdir -p $device
		ln -s "$node" $device/of_node
		echo ok >$device/diagnostics
		touch $device/{frame,modalias,scan_ignore}
	done < <(find $TREE -name stp16dp05@0 | sort)
}

# says STATUS PATTERN [OPTION]: leaves what the command said in $SAID.
says() {
	local status=0

	SAID=$("$CHECK" "${@:3}" 2>&1) || status=$?
	echo "$SAID"
	matches "$SAID" "*$2*"
	equal $status "$1"
}

has_no_complaint() {
	says 0 "ok    config.txt:*ok    every parameter took effect*ok    each pin has one job*"
	no_line '^note' <<<"$SAID"
}

# passes LINE...: with analogue audio off
passes() {
	boot_with "$@" "[all]" dtoverlay= dtparam=audio=off
	has_no_complaint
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
	are_right "$(manual_lines "")"
	are_right "$(sh -c '. "$TOP/tools/install/boot.sh"; find_boot ""; print_next_steps' |
		awk -v RS= 'NR == 2')"
	if [ "${FILTERS[0]}" = pi5 ]; then
		no_line audio=off "$BOOT/config.txt"
	fi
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

both_names_say_the_same() {
	local option said

	boot_with "$OURS,chips=08"
	for option in "" --report --help --wlak; do
		said=$("$CHECK" $option 2>&1 || echo "status $?")
		equal "$("$TOP/tools/install/stp16dp05" check $option 2>&1 || echo "status $?")" "$said"
	done
	exits 2 "$TOP/tools/install/stp16dp05"
	exits 2 "$TOP/tools/install/stp16dp05" chek
	silent find "$TOP/tools/install" -name __pycache__
}

# It is often run with sudo, in a folder of the user's own programs.
runs_no_python_of_the_users() {
	mkdir mine
	echo 'raise SystemExit("mine")' | tee mine/{re,dataclasses,stp16dp05}.py
	boot_with $OURS,no_pwm
	cd mine || exit
	PYTHONPATH=$PWD has_no_complaint
}

reports_nothing_private() {
	boot_with "# secret" os_prefix=secret/ dtoverlay=/secret/own.dtbo,id=secret "$OURS,no_pwm,chips=08"
	echo "ip=secret snd_bcm2835.enable_headphones=0" >cmdline
	says 1 "chips=08*enable_headphones=0*config.txt:11: dtoverlay=own.dtbo,id=...*no_pwm" --report
	no_line secret <<<"$SAID"
}

checks_the_tree_without_config_txt() {
	boot_with $OURS,no_pwm,le_pin=12
	rm $BOOT/config.txt
	says 1 "note  no config.txt*GPIO12 is both*Put that right in the overlay"
}

names_a_pi_without_a_chain() {
	boot_with
	says 1 "has no $OURS line*End *config.txt with*no chain on any SPI bus"
	no_line "Describe one" <<<"$SAID"
}

# As python3-minimal leaves it
leaves_out_what_a_small_python_cannot_do() {
	boot_with $OURS,chips=08
	mkdir library
	cp -a /usr/lib/"$(readlink /usr/bin/python3)"/{*.py,encodings,importlib,collections,re} library
	rm library/dataclasses.py
	mount --bind library /usr/lib/"$(readlink /usr/bin/python3)"
	trap 'umount /usr/lib/"$(readlink /usr/bin/python3)"' EXIT
	says 0 "note  config.txt, the pins and the PWM are left out*ok    spi0.0: ok"
}

# try BASE CASE...
try() {
	local base=$1 case

	shift
	for case; do
		check "$case (${base#"${PI_DTBS:-}"/})" on_pi "$base" "$case"
	done
}

if [ $# = 0 ]; then
	need_packages make kmod device-tree-compiler python3-libfdt
	need_namespaces "stp16dp05-check"
	exec unshare -rm bash "$0" in-namespace
fi

prepare_rig
split_manual pi
bases=(pi-3.dtb pi-5.dtb)
if [ -n "${PI_DTBS:-}" ]; then
	mapfile -t -O 2 bases < <(find "$PI_DTBS" -name '*.dtb' | sort -V)
else
	skip "the Pi's own trees" "set PI_DTBS to a directory of Raspberry Pi device trees"
fi

try pi-3.dtb follows_the_prefixes both_names_say_the_same runs_no_python_of_the_users \
	reports_nothing_private checks_the_tree_without_config_txt names_a_pi_without_a_chain \
	leaves_out_what_a_small_python_cannot_do
# The last tree of each model: that of the newest kernel, or else our own
for model in pi-3 pi-4 pi-5 pi-zero-2; do
	base=$(printf '%s\n' "${bases[@]}" | grep -E "$model(-.)?\.dtb" | tail -n 1) || continue
	try "$base" takes_the_lines_that_we_print
done
