# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "make demo" and "make shell", in a fresh copy of the tree.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

demo_lights_dims_and_reports() {
	make -s -C tree demo >demo.log
	cat demo.log
	matches "$(cat demo.log)" '*$ echo 255 > *100%*dimmer*25%*16%*50%*39%*$ sleep 10*
fault 17
*open-or-short*XX*$ stp16dp05-check*FAIL  spi?.0: fault 17*chip 1    o  X  o*exit status 1*'
}

shell_takes_commands() {
	# Input that arrives before the prompt would be lost.
	: >shell.log
	# shellcheck disable=SC2094 # it waits for the output
	{
		for _ in $(seq 600); do
			! grep -q 'leds # ' shell.log || break
			sleep 0.1
		done
		echo 'echo 51 > panel::indicator-3/brightness; leds; exit'
		sleep 5
	} | timeout 100 make -s -C tree shell >shell.log
	matches "$(cat shell.log)" "* 20%*"
}

# The other groups run what these stand for.
readme_names_real_targets() {
	split_manual make
	sed 's/^make/make -n -C tree/' "$(block README "make demo")" | sh -e
	all_are_pasted
}

copy_tree tree
as_one_file tree
check "the demo lights, dims and reports" demo_lights_dims_and_reports
check "the shell takes commands" shell_takes_commands
check "the README names real targets" readme_names_real_targets
