# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The simulator's prompt

PS1='sim:\W$ '
unset HISTFILE

cat <<'TEXT'
Try these, and leave with "exit":
  echo 255 | tee /sys/class/leds/*/brightness
  sim break 3 --scan; stp16dp05 status; sim mend
TEXT
