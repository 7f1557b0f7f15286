# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The tour that "make demo" gives.

set -e

step() {
	printf '\n# %s\n' "$1"
	shift
	for command; do
		echo "\$ $command"
		eval "$command"
	done
}

echo "Linux $(uname -r) on a simulated board, in simulated time."
echo "'leds' draws what the model of the chips sees: #### bright, .. dark, XX broken."

step "Load the driver. The device tree describes two chips, labelled panel." \
	"insmod /lib/leds-stp16dp05.ko" \
	"cd /sys/class/leds" \
	"ls -d panel* | wc -l" \
	"cat panel::indicator-0/device/diagnostics"

step "Light three LEDs." \
	"echo 255 > panel::indicator-0/brightness" \
	"echo 255 > panel::indicator-3/brightness" \
	"echo 255 > panel::indicator-17/brightness" \
	leds

step "Dim the whole chain." \
	"echo 64 > panel::indicator-0/device/dimmer" \
	leds

step "Give each a level of its own." \
	"echo 255 > panel::indicator-0/device/dimmer" \
	"echo 40 > panel::indicator-0/brightness" \
	"echo 128 > panel::indicator-3/brightness" \
	leds

step "Set every output at once." \
	"echo 0f1f2f3f4f5f6f7f8f9fafbfcfdfefff 00ff00ff00ff00ff00ff00ff00ff00ff > panel::indicator-0/device/frame" \
	leds

step "Mix orange on the colour LED of a second chain." \
	"echo 255 100 0 > lamp:rgb:status/multi_intensity" \
	"echo 255 > lamp:rgb:status/brightness" \
	"leds lamp"

step "Cut the wire of LED 17, and wait for the periodic scan." \
	"echo fault 17 open > /sys/kernel/debug/sim-panel/control" \
	"sleep 10" \
	"cat panel::indicator-0/device/diagnostics" \
	"cat panel::indicator-17/fault" \
	"dmesg | grep diagnostics | tail -n 1" \
	leds

step "One command says what is wrong, from config.txt on a Raspberry Pi to the chips." \
	"stp16dp05-check || echo exit status \$?"

printf '\nTry it yourself with "make shell".\n'
