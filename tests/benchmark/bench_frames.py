"""Frames to JPEG, as whole processes, beside ffmpeg and beside libjpeg-turbo alone."""

import resource
import shutil
import statistics
import subprocess
from pathlib import Path

import numpy

from benchmark.figures import Figure, peak_megabytes, race, seconds_to_run
from support import SYSTEM_PATH

CLIP_FRAMES = 150
BAYER_FRAMES = 30
ROUNDS = 5
FFMPEG = [shutil.which("ffmpeg", path=SYSTEM_PATH), "-nostdin", "-v", "error", "-y"]


def scene(size, pixel_format):
    """Detail and grain, so that a JPEG of it is about as large as a photograph's."""
    return subprocess.run(
        [*FFMPEG, "-f", "lavfi", "-i", f"mandelbrot=s={size},noise=alls=6", "-frames:v", "1",
         "-pix_fmt", pixel_format, "-f", "rawvideo", "-"], check=True, capture_output=True).stdout


def save(path, frame, count):
    with open(path, "wb") as file:
        for _ in range(count):
            file.write(frame)
    return str(path)


def ffmpeg(source, size, pixel_format, jpeg_format, output):
    """With the same chroma as ours, and a quantiser that gives files of about the same size."""
    return [*FFMPEG, "-f", "rawvideo", "-s", size, "-pix_fmt", pixel_format, "-i", source,
            "-pix_fmt", jpeg_format, "-q:v", "2", str(output)]


def decode(imagerctl, source, size, pixel_format, output):
    return imagerctl.argv(["decode", source, "--size", size, "--format", pixel_format,
                           "-o", output])


def versus_ffmpeg(name, commands, env, times_faster, rounds=ROUNDS):
    ours, theirs = race(commands, env, rounds)
    return Figure(f"{name}: {ours * 1e3:.0f} ms", ours / theirs, 1 / times_faster, "x ffmpeg",
                  f"ffmpeg {theirs * 1e3:.0f} ms, so {theirs / ours:.1f} times faster")


def cpu_seconds(argv, env):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds_to_run(argv, env)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def versus_library(command, directory, env):
    program = str(directory / "jpeg_alone")
    subprocess.run(["cc", "-O2", Path(__file__).with_name("jpeg_alone.c"), "-ljpeg", "-o", program],
                   check=True)
    alone = [program, save(directory / "planes", scene("1280x1024", "yuvj422p"), 1),
             str(CLIP_FRAMES)]
    laps = [[cpu_seconds(argv, env) for argv in (command, alone)] for _ in range(ROUNDS)]
    ours, theirs = map(statistics.median, zip(*laps))
    return Figure(f"its CPU time: {ours * 1e3:.0f} ms", ours / theirs, 1.4, "x library",
                  f"libjpeg-turbo alone {theirs * 1e3:.0f} ms")


def measure_ycbcr(imagerctl, directory, env):
    size = "1280x1024"
    frame = scene(size, "uyvy422")

    def both(source, output):
        return [decode(imagerctl, source, size, "uyvy", directory / f"our-{output}"),
                ffmpeg(source, size, "uyvy422", "yuvj422p", directory / f"their-{output}")]

    one = save(directory / "one.raw", frame, 1)
    yield versus_ffmpeg(f"{size} uyvy to JPEG", both(one, "one.jpg"), env, 8, rounds=15)
    clip = save(directory / "clip.raw", frame, CLIP_FRAMES)
    yield versus_ffmpeg(f"{CLIP_FRAMES} of them to JPEGs", both(clip, "%04d.jpg"), env, 2)
    yield versus_ffmpeg(f"{CLIP_FRAMES} of them to .mjpeg", both(clip, "clip.mjpeg"), env, 2)
    yield versus_library(both(clip, "clip.mjpeg")[0], directory, env)


def measure_bayer(imagerctl, directory, env):
    """ffmpeg has no 10-bit Bayer, and gets the same samples as 16 bits."""
    size = "1600x1200"
    rgb = numpy.frombuffer(scene(size, "rgb24"), numpy.uint8).reshape(1200, 1600, 3)
    mosaic = rgb[..., 1].astype("<u2")
    mosaic[0::2, 1::2] = rgb[0::2, 1::2, 0]
    mosaic[1::2, 0::2] = rgb[1::2, 0::2, 2]
    linear = (1023 * (mosaic / 255) ** 2.2).astype("<u2")
    ours = save(directory / "bayer10.raw", linear.tobytes(), BAYER_FRAMES)
    theirs = save(directory / "bayer16.raw", (linear << 6).tobytes(), BAYER_FRAMES)
    commands = [decode(imagerctl, ours, size, "grbg10", directory / "our.mjpeg"),
                ffmpeg(theirs, size, "bayer_grbg16le", "yuvj420p", directory / "their.mjpeg")]
    yield versus_ffmpeg(f"{BAYER_FRAMES} of {size} grbg10, developed", commands, env, 1.5)


def measure_memory(imagerctl, directory, env):
    """The simulator's own pictures count too."""
    def peak(count, name):
        return peak_megabytes(imagerctl.argv(["-b", "sim:mt9d011", "snapshot", "--count", count,
                                              "-o", directory / name]), env)

    for kind in ("jpg", "png", "dng"):
        yield Figure(f"1600x1200 snapshot to .{kind}", peak(1, f"one.{kind}"), 40, "MB")
    for kind in ("mjpeg", "y4m"):
        for count in (10, 100):
            yield Figure(f"clip of {count} such frames to .{kind}", peak(count, f"clip.{kind}"),
                         40, "MB")


def measure(imagerctl):
    for part in (measure_ycbcr, measure_bayer, measure_memory):
        yield from part(imagerctl, imagerctl.directory, imagerctl.environment())
