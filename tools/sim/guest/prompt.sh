# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulator's prompt

PS1='sim:\W$ '
unset HISTFILE

cat <<'TEXT'
Try these, and leave with "exit":
  for led in /sys/class/leds/*; do echo 128 >"$led/brightness"; done
  sim break 3 --scan; stp16dp05 status; sim mend
TEXT
