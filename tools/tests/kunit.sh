# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs the KUnit module $suite, which the kernel's command line names. Its
# results are read from the console.

# shellcheck source=tools/tests/guest.sh
. /lib/guest.sh

load_driver
insmod /lib/stp16-rig.ko
# shellcheck disable=SC2154
insmod "/lib/$suite-test.ko" || exit
finish
