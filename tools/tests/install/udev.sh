# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's rules and the installed one, under this system's udevd on the simulated board.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_packages udev
mkdir -p root/etc/udev/rules.d
bring "$(command -v udevadm)"
ln -s udevadm root/bin/systemd-udevd

split_manual udev
cp "$(block usage logger literal)" root/etc/udev/rules.d/90-manual.rules
sed 's/"stp16dp05"/"pi"/' "$(block usage 'ATTR{dimmer}' literal)" >root/91-settings.rules
cp "$(block usage delay_on)" root/blink
check "all the manual's commands for udev are pasted" all_are_pasted
cp "$TOP/tools/install/60-stp16dp05.rules" root
{
	cat "$TEST_DIR/lib/boards.dts"
	cat <<-'SOURCE'
		PI_BOARD(long, 64)
		PI_BOARD(mixes, 4)
		&mixes_chain {
			st,unlisted-leds;
			led@0 { reg = <0>; linux,default-trigger = "timer"; };
			led@1 { reg = <1>; linux,default-trigger = "default-on"; };
			led@2 { reg = <2>; linux,default-trigger = "mixes-flash"; };
			multi-led@3 { BUS led@3 { reg = <3>; color = <1>; }; led@4 { reg = <4>; color = <2>; }; };
		};
		&single_chain {
			led@0 { reg = <0>; label = "front panel"; };
			led@1 { reg = <1>; label = "it's $HOME; \"a|b\" *"; };
		};
	SOURCE
} >board.dts
test_on_board "$PWD" board.dts "$TEST_DIR/install/udev.guest.sh"
