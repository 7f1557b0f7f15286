# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "make demo", "make shell" and the manual's commands for the simulator, in a fresh copy of the tree.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

demo_lights_dims_and_reports() {
	make -s -C tree demo >demo.log
	cat demo.log
	matches "$(cat demo.log)" '*$ echo 255 > *▇▇▇*255*dimmer* 6[345] *orange*$ sim break 17*
fault 17
*open-or-short*XXX*$ stp16dp05-check*FAIL  spi0.0: fault 17*chip 1    o  X  o*exit status 1*'
}

# They are all there before it has started.
shell_takes_commands() {
	printf '%s\n' 'echo 51 >/sys/class/leds/stp16dp05::indicator-19/brightness' leds |
		make -s -C tree shell >shell.log
	matches "$(cat shell.log)" "*16+  ·   ·   ·  ▂▂▂ *51"
}

# The other groups run what these stand for.
readme_names_real_targets() {
	sed 's/^make/make -n -C tree/' "$(block README "make demo")" | sh -e
}

# has_promised_lines OUTPUT PAGE: those of the page's blocks of output, in their order
has_promised_lines() {
	cat "$1"
	cat "$MANUAL/$2"-*.text >promised
	equal "$(grep -xFf promised "$1")" "$(cat promised)"
}

the_simulators_page_works() {
	cat "$(block simulator fade.py)" "$(block simulator mkdir)" "$(block simulator test.sh)" >pasted
	mkdir home
	(export STP16_CACHE=$CACHE HOME=$PWD/home && cd tree && bash -e ../pasted) >output
	has_promised_lines output simulator
	all_are_pasted
}

# The page tells of these broken LEDs. Its program is cut short.
the_usage_page_works_in_the_simulator() {
	{
		echo "sim break 3,7-8 --scan"
		cat "$MANUAL"/usage-*.sh
		sed 's/sleep(0.1)/sleep(0.001)/' "$MANUAL"/usage-*.python >program.py
		echo "python3 '$PWD/program.py'; sim light 15"
	} >pasted
	make -s -C tree sim RUN="timeout 100 bash -e pasted" >output
	has_promised_lines output usage
	between "$(tail -n 1 output)" 250 255
}

# A level that is one off has another shade.
the_picture_is_of_a_real_run() {
	tree/tools/manual/screenshot.py >simulator.svg
	diff <(sed 's/fill="[^"]*"//' simulator.svg) \
		<(sed 's/fill="[^"]*"//' "$TOP/Documentation/leds/stp16dp05/simulator.svg")
}

need_packages python3-pyte
copy_tree tree
as_one_file tree
split_manual sim
check "the demo lights, dims and reports" demo_lights_dims_and_reports
check "the shell takes commands" shell_takes_commands
check "the README names real targets" readme_names_real_targets
check "the simulator's page works" the_simulators_page_works
check "the usage page works in the simulator" the_usage_page_works_in_the_simulator
check "the picture is of a real run" the_picture_is_of_a_real_run
