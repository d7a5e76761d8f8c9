"""How long doctor takes over a healthy bench, and over files of which it is told nothing."""

import importlib.resources

import numpy as np
from PIL import Image

from benchmark.figures import Figure, peak_megabytes, race
from support.packing import pack

WIDTH, HEIGHT = 1600, 1200
ROUNDS = 5


def write_frames(path, count):
    with Image.open(importlib.resources.files("imageio") / "resources/images/chelsea.png") as photo:
        frame = pack(np.asarray(photo.convert("RGB").resize((WIDTH, HEIGHT))), "uyvy")
    noise = np.random.default_rng(1)
    with path.open("wb") as file:
        for _ in range(count):
            file.write((frame + noise.integers(0, 3, frame.shape, np.uint8)).tobytes())


def measure(imagerctl):
    env = imagerctl.environment()
    for count in (1, 60):
        path = imagerctl.directory / "frames.raw"
        write_frames(path, count)
        doctor = imagerctl.argv(["doctor", path])
        decode = imagerctl.argv(["decode", path, "--size", f"{WIDTH}x{HEIGHT}", "--format", "uyvy",
                                 "-o", imagerctl.directory / "out.png"])
        ours, peer = race([doctor, decode], env, ROUNDS)
        yield Figure(f"doctor FILE, {count} x {WIDTH}x{HEIGHT}", ours, 1, "s",
                     f"decode to PNG {peer:.2f} s")
    yield Figure("doctor FILE, memory for that clip", peak_megabytes(doctor, env), 64, "MB")

    bench = imagerctl.on("sim:mt9m111")
    bench("context", "b")
    snapshot = bench.argv(["snapshot", "-o", imagerctl.directory / "out.png"])
    ours, peer = race([bench.argv(["doctor"]), snapshot], env, ROUNDS)
    yield Figure("doctor, a simulated 1280x1024 bench", ours, 2, "s", f"snapshot {peer:.2f} s")
