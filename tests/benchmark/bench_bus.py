"""The bus is the bottleneck, so these count what goes over it."""

import json
import re

from benchmark.figures import Figure

ADDRESSES = {"mt9m111": "0x5d", "mt9v112": "0x5d", "mt9v111": "0x5c", "mt9d011": "0x5d"}
TRANSFER = re.compile(r"^trace: 0x\w\w w((?: \w\w)+)(?: r((?: \w\w)+))?", re.M)
PAYLOAD_CLOCKS = 18  # a register's two bytes, each with its acknowledge

# Worked out, not run: for each of two pages, a page write and 256 single words.
I2CDUMP = [(3, 0)] * 2 + [(1, 2)] * 512


def transfers(result):
    """(bytes written, bytes read) for each transfer in a --trace."""
    found = [(len(out.split()), len(back.split())) for out, back in TRANSFER.findall(result.stderr)]
    assert found and len(found) == result.stderr.count("trace: 0x"), result.stderr
    return found


def clocks(shapes):
    """Nine for each byte, address bytes too, and one for each start and stop."""
    return sum(1 + sum(1 + 9 * (1 + length) for length in shape if length) for shape in shapes)


def measure(imagerctl):
    def traced(sensor):
        return imagerctl.on(f"sim:{sensor}@{ADDRESSES[sensor]}", "-a", ADDRESSES[sensor], "--trace")

    for sensor in ADDRESSES:
        count = len(transfers(traced(sensor)("get", "shutter_width")))
        yield Figure(f"get, {sensor}", count, 6, "transfers")
    count = len(transfers(traced("mt9m111")("get", "R6:1")))
    yield Figure("get from another page, mt9m111", count, 6, "transfers")

    dump = traced("mt9v111")("--json", "dump")
    registers = len(json.loads(dump.stdout)["registers"])
    payload = PAYLOAD_CLOCKS * registers
    yield Figure(f"dump of {registers} registers, mt9v111", len(transfers(dump)), 36, "transfers",
                 f"i2cdump {len(I2CDUMP)} (calculated)")
    yield Figure("the same, in clocks", clocks(transfers(dump)) / payload, 1.4, "x payload",
                 f"i2cdump {clocks(I2CDUMP) / payload:.1f} (calculated)")
