# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What "stp16dp05 names" takes from the system and leaves on it, in a mount namespace.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

BOOT=/boot/firmware
OWN=$BOOT/overlays/stp16dp05-names.dtbo
OURS=dtoverlay=stp16dp05

# names ARGUMENTS...: with a list that has the name $NAME on output $OUTPUT
names() {
	printf '%s\n' name,output,trigger "${NAME:-door},${OUTPUT:-0},${TRIGGER:-}" >list.csv
	"$TOP/tools/install/stp16dp05" names list.csv "$@"
}

# config LINE...: the first is line 9.
config() {
	printf '%s\n' "$STOCK" "$@" >$BOOT/config.txt
}

on_fresh_pi() {
	find /boot /sys -mindepth 1 -delete
	mkdir $BOOT
	cp -r overlays $BOOT
	config $OURS
	"$1"
}

files() {
	find /boot -type f -exec cksum {} + | sort -k 3
}

# changes_nothing MESSAGE ARGUMENTS...
changes_nothing() {
	local before

	before=$(files)
	refused "$1*Nothing was written." names --install "${@:2}"
	equal "$(files)" "$before"
}

replaces_its_own_file_and_no_other() {
	local before

	before=$(files)
	matches "$(names --install)" "*Wrote $OWN.*End $BOOT/config.txt*\[all\]?$OURS-names"
	config $OURS $OURS-names
	matches "$(NAME=bell names --install)" "*config.txt:10 has its line already*"
	equal "$(fdtget $OWN /fragment@0/__overlay__/led@0 function)" bell
	config $OURS
	equal "$(files | grep -v $OWN)" "$before"

	OUTPUT=16 changes_nothing "list.csv:2: output 16 is past the chain's end"
	cp overlays/example-panel.dtbo $OWN
	changes_nothing "$OWN is not from this command"
}

# Two nodes for one output would make the driver refuse the chain.
warns_of_the_users_own_overlay() {
	config $OURS dtoverlay=example-panel
	matches "$(names --install)" "*config.txt:10: dtoverlay=example-panel has LEDs of this chain too*"
	config $OURS dtoverlay=vc4-kms-v3d $OURS-names $OURS-gpio,label=b dtoverlay=example-panel
	names --install --chain stp16dp05 | no_line "has LEDs"
}

prints_only_the_overlay_without_install() {
	names 2>table | dtc -@ -O dtb -o /dev/null
	matches "$(cat table)" "*  stp16dp05::door*add --only*"
	exits 1 test -e $OWN
	OUTPUT=16 exits 1 names >printed
	silent cat printed
	exits 2 names --from 2
	refused "cannot read none.csv: No such file" "$TOP/tools/install/stp16dp05" names none.csv
}

writes_utf_8_in_any_locale() {
	config $OURS,label=Küche
	matches "$(NAME=Tür LC_ALL=C PYTHONUTF8=0 PYTHONCOERCECLOCALE=0 names 2>&1)" '*"Tür"*Küche::Tür*'
}

says_why_it_cannot_write() {
	names --install
	cat /dev/zero >/boot/filler || true
	NAME=bell changes_nothing "$BOOT is full"
	rm /boot/filler

	mount -o remount,ro,bind /boot
	trap 'mount -o remount,rw,bind /boot' EXIT
	changes_nothing "$BOOT is read-only"
	refused "needs root" unshare -U "$TOP/tools/install/stp16dp05" names list.csv --install
}

says_what_it_lacks() {
	mkdir tools
	ln -s /usr/bin/{awk,cat,cksum,df,find,grep,sed,sh,sort,tr,uniq} tools
	PATH=$PWD/tools changes_nothing "sudo apt install device-tree-compiler"
	rm -r $BOOT/overlays
	changes_nothing "no folder of Raspberry Pi overlays"
}

follows_ubuntus_prefixes() {
	# awk is a link through there.
	mkdir etc
	cp -dr /etc/alternatives etc
	mount --bind etc /etc
	trap 'umount /etc' EXIT

	mkdir -p $BOOT/{current,new}/overlays
	rm -r $BOOT/overlays
	config os_prefix=current/ "[tryboot]" os_prefix=new/ "[all]" $OURS
	names --install
	ls {$BOOT/{current,new},/etc/flash-kernel/dtbs}/overlays/stp16dp05-names.dtbo
}

takes_the_chain_from_config_txt() {
	config $OURS-gpio,part=STP08DP05 dtparam=chips=3 dtoverlay= dtparam=chips=9 "[none]" $OURS
	matches "$(OUTPUT=23 names 2>&1)" "*23     2    7   12  stp08dp05::door*"
	OUTPUT=24 changes_nothing "config.txt:9 has chips=3"
	config $OURS,label=hall
	NAME=$(printf %058d 0) changes_nothing '"hall::0*has 64 bytes'
}

takes_the_running_chain_and_its_triggers() {
	local device=/sys/bus/spi/devices/spi1.0

	mkdir -p $device /sys/class/leds/ACT
	echo spi:stp16cp05 >$device/modalias
	echo sign >$device/label
	printf '%064d\n' 0 >$device/frame
	echo "[none] BAT0-full" >/sys/class/leds/ACT/trigger
	config
	matches "$(OUTPUT=31 TRIGGER=bat0-Full names --install)" \
		"*BAT0-full  sign::door*below the chain's own line*"
	OUTPUT=32 changes_nothing "spi1.0 has chips=2"
}

# The lines are followed, and the firmware's stand-in says which chain has which name.
gives_each_of_two_chains_its_own() {
	local second="$OURS-gpio,label=Hall B,oe_pin=13,le_pin=17" said

	config $OURS "$second"
	changes_nothing '"stp16dp05" at config.txt:9 and "Hall B" at config.txt:10; say with --chain'
	changes_nothing 'no chain has the label "hall"' --chain hall
	said=$(names --install --chain stp16dp05)
	matches "$said" "*just above config.txt:10*"
	config $OURS "${said##*$'\n'}" "$second"
	said=$(NAME=bell names --install --chain "Hall B")
	matches "$said" "*End $BOOT/config.txt*"
	sed '1,/^$/d' <<<"$said" >>$BOOT/config.txt

	cp $BOOT/overlays/*names* overlays
	power_on two "$(cat $BOOT/config.txt)" </dev/null
	rm overlays/*names*
	equal "$(tr -d '\0' <two/tree/spi-stp16dp05/stp16dp05@0/led@0/function)" bell
	equal "$(cat two/tree/*/stp16dp05@0/led@0/function | tr '\0' '\n' | sort | xargs)" "bell door"

	config $OURS $OURS-names "$second"
	matches "$(names --install --chain stp16dp05)" "*in place of config.txt:10*"
	config $OURS $OURS-gpio
	changes_nothing "a label of its own" --chain stp16dp05
}

if [ $# = 0 ]; then
	make_overlays
	need_namespaces "names --install"
	exec unshare -rm bash "$0" in-namespace
fi

mount -t tmpfs -o size=1m boot /boot
mount -t tmpfs sys /sys
for case in replaces_its_own_file_and_no_other prints_only_the_overlay_without_install \
	writes_utf_8_in_any_locale says_why_it_cannot_write says_what_it_lacks follows_ubuntus_prefixes \
	takes_the_chain_from_config_txt takes_the_running_chain_and_its_triggers \
	gives_each_of_two_chains_its_own warns_of_the_users_own_overlay; do
	check $case on_fresh_pi $case
done
