"""Reads what --trace printed."""

import re
from collections import namedtuple

SENSORS = ("mt9m111", "mt9v112", "mt9v111", "mt9d011")
PAGE_REGISTER = {"mt9m111": 0xF0, "mt9v112": 0xF0, "mt9v111": 0x01, "mt9d011": None}

Transfer = namedtuple("Transfer", "address sent received is_read")
LINE = re.compile(r"trace: (0x[0-9a-f]{2}) w((?: [0-9a-f]{2})+)( r)?((?: [0-9a-f]{2})*)  ")


def transfers(result):
    return [Transfer(int(found[1], 16), bytes.fromhex(found[2]), bytes.fromhex(found[4]),
                     bool(found[3]))
            for found in map(LINE.match, result.stderr.splitlines()) if found]


def writes(result, sensor=None):
    """Each write as "09 02 84"; with `sensor`, but for its page selections."""
    return [each.sent.hex(" ") for each in transfers(result)
            if not each.is_read and each.sent[0] != PAGE_REGISTER.get(sensor)]
