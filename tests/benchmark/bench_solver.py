"""The slowest solve on each sensor, refusals included, apart from the bus and the start."""

import subprocess

from benchmark.figures import Figure
from support import BINARY, SOURCE
from support.wire import SENSORS

# From reset; and with a clock from which little comes out even, and much blanking to search.
STARTS = (("0", ""), ("13e6", "hblank=1000"))


def solves(sensor):
    for start in STARTS:
        lines = subprocess.check_output(
            [BINARY.parent / "tests/solve_times", SOURCE / f"profiles/{sensor}.yaml", *start],
            text=True)
        for seconds, operand in map(str.split, lines.splitlines()):
            yield float(seconds), operand


def measure(imagerctl):
    for sensor in SENSORS:
        times = sorted(solves(sensor))
        seconds, operand = times[-1]
        yield Figure(f"slowest of {len(times)} solves, {sensor}", seconds * 1e3, 5, "ms",
                     f"{operand}; the median is {times[len(times) // 2][0] * 1e3:.2f} ms")
