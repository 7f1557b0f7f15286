# SPDX-License-Identifier: GPL-2.0-only
"""Does as stp16dp05-check says, like a user who thinks of nothing else."""

import re
import subprocess
from pathlib import Path

STEP = r"^ {6}(?:Take out (\S+):(\d+)\.|(?:Replace (\S+):(\d+)|End (\S+)) with:\n\n(.*?)\n\n)"


def follow(said, root, boot):
    """Takes the folder that stands for "/", and where config.txt is in that."""
    for command in re.findall(r'Run "sudo (.*)"', said):
        subprocess.run(command.replace(boot, f"{root}{boot}"), shell=True, check=True)

    for taken, first, replaced, second, ended, text in re.findall(STEP, said, re.M | re.S):
        file = Path(f"{root}{Path(boot, taken or replaced or ended)}")
        lines = file.read_bytes().removesuffix(b"\n").split(b"\n")
        number = int(first or second or len(lines) + 1)
        lines[number - 1:number] = text.encode().splitlines()
        file.write_bytes(b"".join(line + b"\n" for line in lines))
