# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel calls each LED what the command has said, whatever text and colour it has.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

need_packages python3 device-tree-compiler
/usr/bin/python3 -X utf8 - "${SEED:-1}" >list.csv <<-'PYTHON'
	import csv, random, sys
	draw = random.Random(sys.argv[1])
	colors = "white red green blue amber violet yellow ir purple orange pink cyan lime".split()
	pieces = [*"/\\\"'`$%&*:;,.<>{}[]()#=éß日🚂", " x", "*/", "//", "\\n", "\\x41", "%s", "/include/"]
	outputs = draw.sample(range(128), 128)
	rows = [["x" * 52, outputs.pop(), ""]]
	mixes = [draw.sample(colors[:8], count) for count in (2, 3, 8)] + [["green", "blue", "red"]]
	for number, mix in enumerate([[color] for color in colors + [""] * 70] + mixes):
	    name = "".join(draw.choices(pieces, k=4)) + f"-{number}"
	    rows += [[name, outputs.pop(), color] for color in mix]
	draw.shuffle(rows)
	csv.writer(sys.stdout).writerows([["name", "output", "color"], *rows])
PYTHON
"$TOP/tools/install/stp16dp05" names list.csv 2>table | dtc -@ -O dtb -o names.dtbo 2>warnings
cat table

# The board's tree as source again, with the overlay in it
cat >base.dts <<-'SOURCE'
	#include "sim/uml/board.dtsi"
	PI_BOARD(stp16dp05, 8)
SOURCE
compile_dts base.dts base.dtb -@
fdtoverlay -i base.dtb -o merged.dtb names.dtbo
echo '/include/ "merged.dts"' >board.dts
dtc -q -O dts -o merged.dts merged.dtb

test_on_board "$PWD" board.dts "$TEST_DIR/names/kernel.guest.sh" rows=$(($(wc -l <list.csv) - 1))
check "dtc has no warning" silent cat warnings
