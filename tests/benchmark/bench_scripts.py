"""Scripts against a shell loop of i2cget, and their cost as they grow."""

import shutil

from benchmark.figures import Figure, peak_megabytes, race
from support import SYSTEM_PATH


def run_of(imagerctl, count):
    operations = [
        "set shutter_width={}",
        "get shutter_width",
        "set ae_target.target_luma={}",
        "get R6:1",
    ]
    path = imagerctl.directory / f"{count}.txt"
    path.write_text(
        "".join(operations[line % 4].format(line % 200 + 1) + "\n" for line in range(count))
    )
    return imagerctl.argv(["-b", "sim:mt9m111", "run", path])


def measure(imagerctl):
    env = imagerctl.environment()
    peer = [shutil.which("i2cget", path=SYSTEM_PATH), "-V"]
    ours, theirs = race([run_of(imagerctl, 1000), peer], env, 30)
    yield Figure(
        f"a script of 1,000 operations: {ours * 1e3:.1f} ms",
        ours / (1000 * theirs),
        1 / 20,
        "x 1,000 i2cget",
        f"i2cget -V {theirs * 1e3:.2f} ms each",
    )

    short, long = run_of(imagerctl, 10_000), run_of(imagerctl, 100_000)
    short_time, long_time = race([short, long], env, 3)
    yield Figure(f"100,000 lines: {long_time:.2f} s", long_time / short_time, 12, "x 10,000 lines")
    short_memory, long_memory = peak_megabytes(short, env), peak_megabytes(long, env)
    yield Figure(
        f"their peak memory: {long_memory:.1f} MB", long_memory / short_memory, 10, "x 10,000 lines"
    )
