# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's rules and the installed one, under this system's udevd on the simulated board.

# shellcheck source=tools/tests/host.sh
. "$(dirname "$0")/../host.sh"

need_packages udev
mkdir -p root/etc/udev/rules.d
bring "$(command -v udevadm)"
ln -s udevadm root/bin/systemd-udevd

# from_manual PATTERN: the first example that has it
from_manual() {
	awk -v RS= -v pattern="$1" '/^   / && $0 ~ pattern { print; exit }' \
		"$TOP/Documentation/leds/stp16dp05/usage.rst"
}

from_manual logger >root/etc/udev/rules.d/90-manual.rules
from_manual ATTR.dimmer | sed s/stp16dp05::/pi::/ >root/91-settings.rules
from_manual delay_on >root/blink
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
