"""Faults of the picture, put into photographs by numpy, and healthy pictures that resemble them."""

import functools
import importlib.resources
import json

import numpy as np
import pytest
from PIL import Image

from support.packing import BAYER, GREY, ffmpeg, pack, pack_samples, samples_of

WIDTH, HEIGHT = 320, 240
FAMILIES = ("uyvy", "rgb565", "grbg8", "grbg10")
ROWS = np.arange(HEIGHT)[:, None, None]
PICTURE_IDS = {"luma-chroma", "byte-slip", "line-length", "frozen", "black", "saturated", "flicker",
               "exposure-moving"}


@functools.cache
def photograph(name="chelsea", width=WIDTH):
    with Image.open(importlib.resources.files("imageio") / f"resources/images/{name}.png") as file:
        return np.asarray(file.convert("RGB").resize((width, HEIGHT)), float)


def shoot(light, name, seed=0, noise=1.5):
    """The rows of bytes of one frame. Raw formats hold linear light."""
    grain = np.random.default_rng(seed).normal(0, noise, light.shape)
    if name in BAYER + GREY:
        linear = 255 * (light / 255) ** 2.2 + grain / 2
        return pack_samples(samples_of(linear.clip(0, 255), name), name)
    return pack(np.rint(light + grain).clip(0, 255).astype(np.uint8), name)


def slip(rows, start=0):
    flat = rows.ravel()
    return np.append(np.delete(flat, start), flat[-1])


def ids(diagnosis):
    return [finding["id"] for finding in diagnosis["findings"]]


def rung(diagnosis, name):
    return next(rung for rung in diagnosis["rungs"] if rung["name"] == name)


@pytest.fixture
def doctor(imagerctl):
    def examine(name, *frames, options=()):
        (imagerctl.directory / "frames.bin").write_bytes(b"".join(map(np.ndarray.tobytes, frames)))
        result = imagerctl("--json", "doctor", "frames.bin", "--size", f"{WIDTH}x{HEIGHT}",
                           "--format", name, *options, status=None)
        diagnosis = json.loads(result.stdout)
        assert result.returncode == bool(diagnosis["findings"])
        return diagnosis
    return examine


HEALTHY = {
    "cat": photograph,
    "portrait": lambda: photograph("astronaut"),
    "grey": lambda: photograph("astronaut")[..., [1, 1, 1]],
    "dim": lambda: photograph() / 4,
    "flat": lambda: np.full((HEIGHT, WIDTH, 3), 128.0),
    "stripes": lambda: photograph() * np.where(ROWS // 20 % 2, 1, 0.6),
    "soft stripes": lambda: np.full((1, WIDTH, 3), 128) + 60 * np.sin(ROWS / 6),
    "slanting lines": lambda: photograph() / 2 + 50 + 50 * np.sin(
        (ROWS + np.arange(WIDTH)[:, None]) / 3),
}


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("scene", HEALTHY)
def test_healthy_scene_raises_nothing(doctor, scene, name):
    assert ids(doctor(name, *(shoot(HEALTHY[scene](), name, seed) for seed in range(2)))) == []


@pytest.mark.parametrize("source", ("smptebars", "pal100bars", "rgbtestsrc", "yuvtestsrc"))
@pytest.mark.parametrize("name, theirs", (("uyvy", "uyvy422"), ("rgb565", "rgb565be")))
def test_drawn_pattern_may_repeat(doctor, source, name, theirs):
    clip = ffmpeg("-f", "lavfi", "-i", f"{source}=size={WIDTH}x{HEIGHT}", "-frames", 3,
                  "-sws_dither", "none", "-pix_fmt", theirs)
    assert ids(doctor(name, np.frombuffer(clip, np.uint8))) == []


def test_one_frame_says_what_was_not_tried(doctor):
    picture = rung(doctor("uyvy", shoot(photograph(), "uyvy")), "picture")
    assert picture["outcome"] == "passed"
    assert "frozen frames and moving exposure were not tried" in picture["detail"]


@pytest.mark.parametrize("scene", ("cat", "grey", "dim"))
@pytest.mark.parametrize("sent, claimed", (("uyvy", "yuyv"), ("yvyu", "vyuy")))
def test_exchanged_luma_and_chroma_names_the_format(doctor, scene, sent, claimed):
    diagnosis = doctor(claimed, shoot(HEALTHY[scene](), sent))
    assert ids(diagnosis) == ["luma-chroma"]
    assert f"--format {sent}" in diagnosis["findings"][0]["remedy"]
    assert rung(diagnosis, "data bus")["outcome"] == "not tried"


@pytest.mark.parametrize("name", ("rgb565", "rgb555-le", "rgb444x", "grbg8+2", "grbg10", "grbg10p",
                                  "grey12"))
def test_slip_of_a_whole_frame(doctor, name):
    assert ids(doctor(name, slip(shoot(photograph(), name)))) == ["byte-slip"]


@pytest.mark.parametrize("row", (60, 200))
@pytest.mark.parametrize("name", ("uyvy", "rgb565", "grbg10"))
def test_slip_in_mid_frame_gives_its_row(doctor, name, row):
    diagnosis = doctor(name, slip(shoot(photograph(), name), row * 2 * WIDTH + 11))
    assert ids(diagnosis) == ["byte-slip"]
    assert abs(diagnosis["findings"][0]["row"] - row) <= 2


@pytest.mark.parametrize("width", (318, 322, 352, 640))
@pytest.mark.parametrize("name", FAMILIES)
def test_wrong_line_length_gives_the_true_one(doctor, name, width):
    rows = shoot(photograph(width=width), name)
    diagnosis = doctor(name, rows)
    assert ids(diagnosis) == ["line-length"]
    assert (diagnosis["findings"][0]["width"], diagnosis["findings"][0]["padded"]) == (width, False)


@pytest.mark.parametrize("padding", (1, 64))
def test_padding_is_cured_by_the_stride_that_doctor_gives(doctor, padding):
    rows = np.pad(shoot(photograph(), "uyvy"), ((0, 0), (0, padding)))
    diagnosis = doctor("uyvy", rows)
    finding, = diagnosis["findings"]
    assert finding["padded"] and f"--stride {2 * WIDTH + padding}" in finding["remedy"]
    assert ids(doctor("uyvy", rows, options=("--stride", finding["stride"]))) == []


@pytest.mark.parametrize("name", FAMILIES)
def test_noise_that_repeats_is_frozen(doctor, name):
    assert ids(doctor(name, *[shoot(photograph(), name)] * 3)) == ["frozen"]


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("gain, fault", ((0, "black"), (12, "saturated")))
def test_black_and_saturated(doctor, name, gain, fault):
    assert ids(doctor(name, *[shoot(photograph() * gain, name)] * 2)) == [fault]


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("period, phases", ((50, (0,)), (130, (0, 2, 4))))
def test_flicker_gives_its_period(doctor, name, period, phases):
    diagnosis = doctor(name, *(
        shoot(photograph() * (1 + 0.12 * np.sin(2 * np.pi * ROWS / period + phase)), name, phase)
        for phase in phases))
    assert ids(diagnosis) == ["flicker"]
    assert diagnosis["findings"][0]["period_rows"] == pytest.approx(period, rel=0.04)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("gains, found", (((0.7, 0.8, 0.9), ["exposure-moving"]),
                                          ((0.5, 1, 1, 1), [])))
def test_exposure_is_a_fault_until_it_settles(doctor, name, gains, found):
    frames = (shoot(photograph() * gain, name, seed) for seed, gain in enumerate(gains))
    assert ids(doctor(name, *frames)) == found


def test_panning_is_neither_flicker_nor_moving_exposure(doctor):
    frames = (shoot(np.roll(photograph(), 5 * n, (0, 1)), "uyvy", n) for n in range(4))
    assert ids(doctor("uyvy", *frames)) == []


LINE_FAULTS = {
    "reversed": lambda rows: np.packbits(np.unpackbits(rows), bitorder="little"),
    "D7 low": lambda rows: rows & 0x7F,
    "D7 high": lambda rows: rows | 0x80,
    "D6 and D7 exchanged": lambda rows: rows & 0x3F | rows >> 1 & 0x40 | (rows & 0x40) << 1,
    "shifted down": lambda rows: rows >> 2,
}


@pytest.mark.parametrize("name", ("uyvy", "rgb565", "grbg8"))
@pytest.mark.parametrize("fault", LINE_FAULTS)
def test_faulty_data_line_is_no_fault_of_the_picture(doctor, name, fault):
    frame = LINE_FAULTS[fault](shoot(photograph(), name))
    assert not PICTURE_IDS & set(ids(doctor(name, frame)))


@pytest.mark.parametrize("fault, found, facts", (
    ("luma-chroma", "luma-chroma", {}),
    ("line-length=+2", "line-length", {"width": 322}),
    ("frozen", "frozen", {}),
    ("black", "black", {}),
    ("saturated", "saturated", {}),
    ("flicker=50", "flicker", {"mains": 50}),
    ("flicker=60", "flicker", {"mains": 60}),
    ("drifting", "exposure-moving", {})))
def test_fault_of_a_simulated_bench(imagerctl, fault, found, facts):
    board = imagerctl.on("sim:mt9v112")
    board("sim", "fault", fault)
    diagnosis = board.json("doctor", status=1)
    assert ids(diagnosis) == [found]
    assert facts.items() <= diagnosis["findings"][0].items()
