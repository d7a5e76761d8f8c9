"""How fast a stream with sync codes is taken in, against the port's 54 MB/s."""

import random
import shutil

from benchmark.figures import Figure, race

WIDTH, HEIGHT, FRAMES = 1280, 1024, 60
PORT_BYTES_A_SECOND = 54e6
ROUNDS = 5


def frame(lines):
    return b"\xff\0\0\xa0" + b"".join(
        b"\xff\0\0\x80" + line + b"\xff\0\0\x90" + b"\x80\x10" * 100 for line in lines
    ) + b"\xff\0\0\xb0"


def measure(imagerctl):
    """Every frame but the last lacks one of its lines: all are gathered, and one is encoded."""
    noise = random.Random(1)
    lines = [noise.randbytes(2 * WIDTH) for _ in range(HEIGHT)]
    path = imagerctl.directory / "coded.bin"
    with path.open("wb") as file:
        for n in range(FRAMES - 1):
            file.write(frame(lines[1 + n % 2:]))
        file.write(frame(lines))
    decode = imagerctl.argv(["decode", path, "--codes", "--size", f"{WIDTH}x{HEIGHT}", "--format",
                             "uyvy", "-o", imagerctl.directory / "out.mjpeg"])
    ours, cat = race([decode, [shutil.which("cat"), str(path)]], imagerctl.environment(), ROUNDS)
    size = path.stat().st_size
    yield Figure(f"sync codes taken in: {size / ours / 1e6:.0f} MB/s",
                 ours / (size / PORT_BYTES_A_SECOND), 1 / 4, "x port",
                 f"cat {size / cat / 1e6:.0f} MB/s")
