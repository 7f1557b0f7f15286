# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs the KUnit module $suite, or a $sample of it; the kernel's command line sets
# both. The results are read from the console.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

load_driver
insmod /lib/stp16-rig.ko sample="${sample:-0}"
# shellcheck disable=SC2154
[ "$suite" = mistake ] || [ "$suite" = loose ] || rounds=
insmod "/lib/$suite-test.ko" ${rounds:+rounds=$rounds} || exit
finish
