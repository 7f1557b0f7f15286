# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What a program finds in "make sim", and what comes of it. The tests are in program/.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_simulator procps python3-numpy slirp4netns
run_pytest sim/program
