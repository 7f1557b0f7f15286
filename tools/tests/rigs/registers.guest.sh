# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For rigs/registers.sh, which brings the program.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

check "the registers outlast a task switch" /host/registers switch
check "the registers outlast a signal" /host/registers signal
check "the registers outlast a page fault" /host/registers fault
