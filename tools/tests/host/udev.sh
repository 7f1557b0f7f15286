# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's rule and the installed one, under this system's udevd on the simulated board.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

need_packages udev
mkdir -p root/etc/udev/rules.d
bring "$(command -v udevadm)"
ln -s udevadm root/bin/systemd-udevd

sed -n '/^   ACTION==/,/^$/p' "$TOP/Documentation/leds/stp16dp05/usage.rst" \
	>root/etc/udev/rules.d/90-manual.rules
cp "$TOP/tools/install/60-stp16dp05.rules" root
{
	cat "$SCENES/boards.dts"
	cat <<-'SOURCE'
		&single_chain {
			led@0 { reg = <0>; label = "front panel"; };
			led@1 { reg = <1>; label = "it's $HOME; \"a|b\" *"; };
		};
	SOURCE
} >board.dts
test_on_board "$PWD" board.dts "$SCENES/udev.sh"
