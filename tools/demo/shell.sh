# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The prompt that "make shell" gives.

insmod /lib/leds-stp16dp05.ko || exit
cd /sys/class/leds || exit
cat <<'TEXT'
A simulated board with the driver loaded. Try:
  echo 255 > panel::indicator-3/brightness; leds
  echo fault 3 open > /sys/kernel/debug/sim-panel/control
  echo 1 > panel::indicator-3/device/scan; cat panel::indicator-3/device/diagnostics
Leave with "exit".
TEXT
# A controlling terminal, for Ctrl-C. The last command's status is no error of ours.
setsid sh -c 'exec sh -i </dev/tty0 >/dev/tty0 2>&1' || true
