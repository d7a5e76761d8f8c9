"""Whether the loops over every pixel vectorise, by the compilers' own reports."""

import platform
import re
import subprocess

from benchmark.figures import Figure
from support import SOURCE

COMPILERS = {
    platform.machine(): ["gcc"],
    "64-bit ARM": ["aarch64-linux-gnu-gcc"],
    "32-bit ARM with NEON": ["arm-linux-gnueabihf-gcc", "-mfpu=neon"],
}
INNER_LOOPS = {
    "unpack.c": {"unpack_sent_row", "expand_every"},
    "rows.c": {"convert_ycbcr", "convert_rgb"},
    "demosaic.c": {"fill_at_colour", "fill_at_green", "interleave"},
}


def vectorised_functions(compiler, path):
    report = subprocess.run(
        [*compiler, "-O3", "-std=c11", "-I", SOURCE / "src", "-fopt-info-vec-optimized", "-S",
         "-o", "-", path], check=True, capture_output=True, text=True).stderr
    lines = path.read_text().splitlines(keepends=True)
    for number in re.findall(rf"{re.escape(path.name)}:(\d+):\d+: .*loop vectorized", report):
        yield re.findall(r"^\w.*?(\w+)\(", "".join(lines[:int(number)]), re.MULTILINE)[-1]


def measure(imagerctl):
    for machine, compiler in COMPILERS.items():
        scalar = [function for name, functions in INNER_LOOPS.items() for function in
                  functions - set(vectorised_functions(compiler, SOURCE / "src/image" / name))]
        yield Figure(f"scalar inner loops, {machine}", len(scalar), 0, "", " ".join(scalar))
