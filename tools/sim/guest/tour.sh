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

echo "Linux $(uname -r) with the driver, on two simulated chips."
echo "'leds' draws the light that their model sees, from 0 to 255. X is a broken LED."

step "Each output is an LED, but for the last three, which a wiring list has joined as one." \
	"cd /sys/class/leds" \
	"ls | wc -l" \
	"cd stp16dp05::indicator-0" \
	"cat device/diagnostics"

step "Light three LEDs." \
	"echo 255 > brightness" \
	"echo 255 > ../stp16dp05::indicator-3/brightness" \
	"echo 255 > ../stp16dp05::indicator-17/brightness" \
	leds

step "Dim the whole chain." \
	"echo 64 > device/dimmer" \
	leds

step "Give each a level of its own." \
	"echo 255 > device/dimmer" \
	"echo 40 > brightness" \
	"echo 128 > ../stp16dp05::indicator-3/brightness" \
	leds

step "Set every output at once." \
	"echo 0f1f2f3f4f5f6f7f8f9fafbfcfdfefff 00ff00ff00ff00ff00ff00ff00000000 > device/frame" \
	leds

step "Mix orange on the colour LED." \
	"echo 255 100 0 > ../stp16dp05:rgb:Status/multi_intensity" \
	"echo 255 > ../stp16dp05:rgb:Status/brightness" \
	leds

step "Cut the wire of LED 17, and wait for the periodic scan, which comes every ten seconds." \
	"sim break 17" \
	"until grep fault device/diagnostics; do sleep 1; done" \
	"cat ../stp16dp05::indicator-17/fault" \
	leds

step "One command says what is wrong, from config.txt on a Raspberry Pi to the chips." \
	"stp16dp05-check || echo exit status \$?"

printf '\nTry it yourself with "make shell", or your own program with "make sim RUN=...".\n'
