#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make demo": the tour, as a program on the simulator. It draws its own pictures, step by step.

here=$(cd "$(dirname "$0")" && pwd)

CHIPS=2 NAMES=$here/tour.csv NAMES_FLAGS='' OVERLAY='' TERM=dumb \
	RUN="sh /run/sim/tools/sim/guest/tour.sh" exec "$here/run.sh" </dev/null
