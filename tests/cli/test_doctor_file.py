"""doctor on raw files that ffmpeg and numpy made from photographs, and on what is no frame."""

import importlib.resources
import io
import os

import numpy as np
import pytest
from PIL import Image

from support import BINARY, SYSTEM_PATH
from support.packing import BAYER, GREY, pack

FORMATS = ("uyvy yuyv rgb565 rgb565-le rgb555 rgb555-le rgb444x rgb444x-le rgbx444 rgbx444-le "
           "grbg8 rggb8 grbg8+2 rggb10 grbg10p rggb12 grbg16 grey8 grey10 grey10p grey16").split()


def photograph(width, height, name="astronaut"):
    with Image.open(importlib.resources.files("imageio") / f"resources/images/{name}.png") as photo:
        return photo.convert("RGB").resize((width, height))


def rows(name, width=328, height=248, seed=0, full_range=False):
    """Each seed has its own noise, and moves the scene a little."""
    picture = np.roll(np.asarray(photograph(width, height)), 3 * seed, axis=1)
    noisy = np.clip(picture + np.random.default_rng(seed).normal(0, 2, picture.shape), 0, 255)
    return pack(noisy if name in BAYER + GREY else noisy.astype(np.uint8), name, full_range)


def ids(result):
    return [finding["id"] for finding in result["findings"]]


def mode(result):
    return result["size"], result["format"]


@pytest.fixture
def doctor(imagerctl):
    def examine(content, *options, status=0, name="frame.raw"):
        (imagerctl.directory / name).write_bytes(bytes(content))
        return imagerctl.json("doctor", *options, "--", name, status=status)
    return examine


@pytest.fixture
def paste(imagerctl):
    def picture_from(command):
        env = imagerctl.environment({"PATH": f"{os.path.dirname(BINARY)}:{SYSTEM_PATH}"})
        done = imagerctl.execute(["bash", "-c", command], input=None, env=env)
        assert done.returncode == 0, done.stderr
        with Image.open(imagerctl.directory / "picture.png") as picture:
            return picture.size
    return picture_from


@pytest.mark.parametrize("name", FORMATS)
def test_size_and_format_come_from_the_bytes(doctor, name):
    assert mode(doctor(rows(name))) == ("328x248", name)


@pytest.mark.parametrize("name, width, height, count", [
    ("grbg8", 333, 251, 1), ("rgb565", 161, 121, 3), ("uyvy", 648, 488, 2),
    ("grbg10", 176, 144, 9)])
def test_odd_sizes_and_clips(doctor, name, width, height, count):
    clip = np.vstack([rows(name, width, height, seed) for seed in range(count)])
    assert mode(doctor(clip)) == (f"{width}x{height}", name)


@pytest.mark.parametrize("options", [("--size", "328x248"), ("--format", "yuyv")])
def test_half_a_description_is_completed(doctor, options):
    assert mode(doctor(rows("yuyv"), *options)) == ("328x248", "yuyv")


@pytest.mark.parametrize("full", [False, True])
def test_range_is_found(doctor, full):
    assert ("--range full" in doctor(rows("uyvy", full_range=full))["decode"]) == full


@pytest.mark.parametrize("name, guess", [
    ("vyuy", "uyvy"), ("bgr565-le", "rgb565-le"), ("gbrg10", "grbg10"), ("bggr8", "rggb8")])
def test_what_the_data_cannot_tell_is_named(doctor, name, guess):
    result = doctor(rows(name))
    assert result["format"] == guess
    assert result["cannot_tell"][0].endswith(f"--format {name}")


def test_sync_codes_are_found(doctor, paste):
    blanking = (b"\xff\0\0\xab" + b"\x80\x10" * 328 + b"\xff\0\0\xb6") * 4
    stream = blanking + b"".join(
        b"".join(b"\xff\0\0\x80" + row.tobytes() + b"\xff\0\0\x9d" + b"\x80\x10" * 20
                 for row in rows("uyvy", seed=seed)) + blanking for seed in range(2))
    result = doctor(stream)
    assert mode(result) == ("328x248", "uyvy")
    assert paste(result["decode"]) == (328, 248)
    assert ids(doctor(stream, "--size", "328x248", "--format", "uyvy", status=1)) == ["sync-codes"]


@pytest.mark.parametrize("name", ["uyvy", "rgb565", "grbg8"])
def test_exchanged_lines_are_found_with_no_options(doctor, name):
    good = rows(name)
    differ = (good >> 2 ^ good >> 6) & 1
    result = doctor(good ^ (differ << 2 | differ << 6), status=1)
    assert mode(result) == ("328x248", name)
    assert [(f["id"], f["lines"]) for f in result["findings"]] == [("swapped-lines", [2, 6])]


@pytest.mark.parametrize("size, finding", [
    ("320x240", "line-length"), ("248x328", "line-length"), ("328x240", "wrong-size")])
def test_a_wrong_size_gets_the_true_one(doctor, size, finding):
    result = doctor(rows("uyvy"), "--size", size, "--format", "uyvy", status=1)
    assert (ids(result), result["size"]) == ([finding], "328x248")


@pytest.mark.parametrize("options", [(), ("--size", "328x248", "--format", "uyvy")])
def test_a_clip_that_is_cut_short(doctor, paste, options):
    clip = b"".join(rows("uyvy", seed=seed).tobytes() for seed in (0, 0, 0))
    result = doctor(clip[:-50001], *options, status=1)
    assert "cut-short" in ids(result) and result["size"] == "328x248"
    assert paste(result["decode"]) == (328, 248)


@pytest.mark.parametrize("name", ["it's $(a) `b` *.raw", "-n.raw", "a\nb\x1b'.raw", "é\udcff.raw"])
def test_the_command_can_be_pasted(doctor, paste, name):
    assert paste(doctor(rows("grbg8"), name=name)["decode"]) == (328, 248)


def test_a_pipe_is_examined(imagerctl):
    shown = imagerctl("doctor", "-", input=rows("grbg8").tobytes(), text=False).stdout
    assert b"imagerctl decode - --size 328x248 --format grbg8 " in shown


@pytest.mark.parametrize("sensor, name, size", [
    ("mt9v111", "uyvy", "640x480"), ("mt9m111", "rgb565", "1280x1024")])
def test_a_simulated_capture_with_and_without_its_sidecar(imagerctl, doctor, sensor, name, size):
    imagerctl.on(f"sim:{sensor}")("snapshot", "--set", f"format={name}", "-o", "shot.raw")
    assert mode(imagerctl.json("doctor", "shot.raw")) == (size, name)
    assert mode(doctor((imagerctl.directory / "shot.raw").read_bytes())) == (size, name)


def saved_as(kind):
    file = io.BytesIO()
    photograph(320, 240).save(file, kind)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "BMP", "PPM", "TIFF", "text", "noise", "headless"])
@pytest.mark.parametrize("options", [(), ("--size", "320x240", "--format", "uyvy")])
def test_what_is_no_frame_gets_no_size(doctor, kind, options):
    content = {"text": "".join(f"{n:08x}: a line of a log\n" for n in range(4000)).encode(),
               "noise": np.random.default_rng(1).bytes(320 * 240 * 2),
               "headless": saved_as("JPEG")[700:]}.get(kind) or saved_as(kind)
    result = doctor(content, *options, status=1)
    assert (ids(result), mode(result)) == (["not-a-frame"], (None, None))


@pytest.mark.parametrize("level, sigma", [(0, 0), (10, 0), (65, 0), (128, 3), (255, 0)])
def test_a_flat_frame_gets_no_size(doctor, level, sigma):
    flat = np.random.default_rng(1).normal(level, sigma, 640 * 480).astype(np.uint8)
    result = doctor(flat, status=1)
    assert (ids(result), mode(result)) == (["flat-frame"], (None, None))


@pytest.mark.parametrize("length", [0, 1, 1023])
def test_an_empty_or_tiny_file_is_refused(doctor, length):
    assert "frame.raw" in doctor(bytes(length), status=2)["error"]["message"]
