"""What one command costs as a whole process, since scripts run it in loops of thousands."""

import shutil

from benchmark.figures import Figure, peak_megabytes, race
from support import SYSTEM_PATH

ROUNDS = 300


def measure(imagerctl):
    env = imagerctl.environment()
    peer = [shutil.which("i2cget", path=SYSTEM_PATH), "-V"]
    for sensor in ("mt9m111", "mt9v112", "mt9v111", "mt9d011"):
        get = imagerctl.argv(["-b", f"sim:{sensor}", "get", "shutter_width"])
        ours, theirs = race([get, peer], env, ROUNDS)
        yield Figure(f"get as a process, {sensor}: {ours * 1e3:.2f} ms", ours / theirs, 3,
                     "x i2cget", f"i2cget -V {theirs * 1e3:.2f} ms")
        yield Figure("its peak memory", peak_megabytes(get, env), 6, "MB",
                     f"i2cget -V {peak_megabytes(peer, env):.1f}")
