# SPDX-License-Identifier: GPL-2.0-only
"""follow.py BOOT <OUTPUT: makes each edit that stp16dp05-check has asked for, in its order."""

import re
import subprocess
import sys
from pathlib import Path

STEP = r"^ {6}(?:Take out (\S+):(\d+)\.|(?:Replace (\S+):(\d+)|End (\S+)) with:\n\n(.*?)\n\n)"

said = sys.stdin.read()
for command in re.findall(r'Run "sudo (.*)"', said):
    subprocess.run(command, shell=True, check=True)

for taken, first, replaced, second, ended, text in re.findall(STEP, said, re.M | re.S):
    file = Path(sys.argv[1], taken or replaced or ended)
    lines = file.read_text().splitlines()
    number = int(first or second or len(lines) + 1)
    lines[number - 1:number] = text.splitlines()
    file.write_text("".join(line + "\n" for line in lines))
