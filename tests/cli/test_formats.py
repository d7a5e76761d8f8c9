"""Every wire format into every kind of file, packed and read back by code that is not ours."""

import importlib.resources
import json
import subprocess

import numpy as np
import pytest
from PIL import Image

from support.packing import (BAYER, DEPTHS, EXACT, GREY, PHASES, RGB, YCBCR, channels, ffmpeg, pack,
                             pack_samples, samples_of)

FAMILIES = ("yuyv", "rgb565", "grbg10p", "grey10")
PLAIN = ("--develop", "none")


def scene(width=150, height=94):
    """Fine shading over broad colours. No flip, shift or exchange of channels leaves it alike."""
    y, x = np.indices((height, width))
    shading = 35 * np.sin(x / 3.1 + y / 7) * np.cos(y / 4.3)
    colours = 85 * np.dstack((np.sin(x / 31), np.cos(y / 17), -np.sin((x + y) / 41)))
    return np.rint(128 + colours + shading[..., None]).astype(np.uint8)


def load(path):
    with Image.open(path) as picture:
        return np.asarray(picture.convert("RGB"))


def photograph(name):
    return load(importlib.resources.files("imageio") / f"resources/images/{name}.png")


def psnr(seen, wanted):
    assert seen.shape == wanted.shape
    return 10 * np.log10(255 ** 2 / max(np.mean((seen.astype(float) - wanted) ** 2), 1e-9))


def assert_shows(seen, picture, name, lossy=False):
    """Cutting to 4 bits leaves about 32 dB, and to 5 bits about 38."""
    least = 29 if "444" in name else 34 if lossy or name in RGB else 39
    assert psnr(seen, picture[..., [1, 1, 1]] if name in GREY else picture) > least


def run(*argv):
    return subprocess.run(argv, stdout=subprocess.PIPE, text=True, check=True).stdout


def tags(path):
    return json.loads(run("exiftool", "-json", "-n", "-validate", "-all", path))[0]


@pytest.fixture
def decode(imagerctl):
    """Gives the path of what was made from `rows` of bytes, which hold `width` pixels each."""
    def decode_rows(rows, width, name, *options, to="out.png", frames=1):
        (imagerctl.directory / "frame.bin").write_bytes(rows.tobytes() * frames)
        imagerctl("decode", "frame.bin", "-o", to, "--size", f"{width}x{len(rows)}",
                  "--format", name, *options)
        return imagerctl.directory / to
    return decode_rows


@pytest.mark.parametrize("name", YCBCR + RGB + BAYER + GREY)
def test_format_decodes_to_the_source_picture(decode, name):
    assert_shows(load(decode(pack(scene(), name), 150, name, *PLAIN)), scene(), name)


@pytest.mark.parametrize("name", FAMILIES)
def test_odd_size_with_padded_rows_decodes_to_every_kind_of_picture(decode, name):
    picture = scene(101, 67)
    rows = np.pad(pack(picture, name), ((0, 0), (0, 13)), constant_values=255)
    options = (101, name, *PLAIN, "--stride", rows.shape[1])
    assert_shows(load(decode(rows, *options)), picture, name)
    assert_shows(load(decode(rows, *options, to="out.jpg")), picture, name, lossy=True)

    clip = decode(rows, *options, to="out.y4m", frames=2)
    frames = ffmpeg("-i", clip, "-sws_flags", EXACT, "-pix_fmt", "rgb24")
    for frame in np.frombuffer(frames, np.uint8).reshape(2, *picture.shape):
        assert_shows(frame, picture, name)


@pytest.mark.parametrize("extent, other", [("full", "limited"), ("limited", "full")])
@pytest.mark.parametrize("to", ["out.png", "out.jpg"])
def test_range_decides_the_contrast(decode, extent, other, to):
    rows = pack(scene(), "uyvy", full_range=extent == "full")
    assert psnr(load(decode(rows, 150, "uyvy", "--range", extent, to=to)), scene()) > 36
    assert psnr(load(decode(rows, 150, "uyvy", "--range", other, to=to)), scene()) < 31


@pytest.mark.parametrize("extent, tag", [("full", "pc"), ("limited", "tv")])
def test_y4m_keeps_the_samples_and_names_their_range(decode, extent, tag):
    rows = np.random.default_rng(1).integers(0, 256, (9, 44), np.uint8)
    clip = decode(rows, 22, "uyvy", "--range", extent, to="out.y4m")
    stream = json.loads(run("ffprobe", "-v", "error", "-show_streams", "-of", "json", clip))
    assert stream["streams"][0]["color_range"] == tag
    assert ffmpeg("-i", clip) == b"".join(
        plane.tobytes() for plane in (rows[:, 1::2], rows[:, 0::4], rows[:, 2::4]))


@pytest.mark.parametrize("name", ["grbg8", "grbg8+2", "grbg10", "grbg10p"])
def test_demosaic_alone_keeps_every_sample(decode, name):
    noise = np.random.default_rng(2).integers(0, 256, (21, 37, 3), np.uint8)
    seen = load(decode(pack(noise, name), 37, name, *PLAIN))
    assert np.array_equal(samples_of(seen, "grbg8"), samples_of(noise, "grbg8"))


def bilinear(picture, name):
    """Each missing value is the mean of the nearest samples of its colour."""
    def around(plane):
        padded = np.pad(plane.astype(float), 1)
        across = padded[:, :-2] + 2 * padded[:, 1:-1] + padded[:, 2:]
        return across[:-2] + 2 * across[1:-1] + across[2:]
    known = [channels(name, picture.shape) == channel for channel in range(3)]
    return np.dstack([np.where(has, plane, around(plane * has) / around(has))
                      for has, plane in zip(known, picture.transpose(2, 0, 1))])


@pytest.mark.parametrize("photo", ["astronaut", "chelsea"])
def test_demosaic_is_3_db_better_than_bilinear(decode, photo):
    picture = photograph(photo)
    seen = load(decode(pack(picture, "grbg8"), picture.shape[1], "grbg8", *PLAIN))
    assert psnr(seen, picture) >= psnr(bilinear(picture, "grbg8"), picture) + 3


def developed(decode, picture, response):
    """What comes of a picture's light, seen by a sensor with this response to each colour."""
    value = picture / 255
    light = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    return load(decode(pack(255 * light * response, "grbg12"), picture.shape[1], "grbg12"))


@pytest.mark.parametrize("response", [(0.55, 1, 0.65), (0.8, 1, 0.7), (0.95, 1, 0.4)])
def test_development_removes_a_raw_sensors_cast(decode, response):
    picture = photograph("astronaut")
    seen = developed(decode, picture, response)
    assert seen.mean((0, 1)) == pytest.approx(picture.mean((0, 1)), abs=6)


def test_development_leaves_a_warm_scene_warm(decode):
    picture = photograph("chelsea")
    seen = developed(decode, picture, (1, 1, 1))
    assert seen.mean((0, 1)) == pytest.approx(picture.mean((0, 1)), abs=3)


def libraw_samples(dng):
    run("unprocessed_raw", "-q", dng)
    _, size, _, data = dng.with_suffix(".dng.pgm").read_bytes().split(b"\n", 3)
    return np.frombuffer(data, ">u2").reshape(-1, int(size.split()[0]))


@pytest.mark.parametrize("name", ["rggb8", "grbg8+2", "gbrg10", "bggr10p", "grbg12", "rggb16",
                                  "grey8", "grey10p"])
def test_libraw_reads_the_exact_samples_of_a_dng(decode, name):
    samples = np.random.default_rng(3).integers(0, 2 ** DEPTHS[name[4:]], (35, 51), np.uint16)
    dng = decode(pack_samples(samples, name), 51, name, to="out.dng")
    assert np.array_equal(libraw_samples(dng), samples)


@pytest.mark.parametrize("phase", PHASES)
def test_libraw_develops_a_dng_to_the_source_picture(decode, phase):
    dng = decode(pack(scene(), phase + "10"), 150, phase + "10", *PLAIN, to="out.dng")
    run("dcraw_emu", "-w", "-W", "-c", "0", "-g", "1", "1", dng)
    assert psnr(load(dng.with_suffix(".dng.ppm")), scene()) > 36


def test_dng_gives_the_cast_as_its_neutral(decode):
    grey = np.full((32, 32, 3), (100, 200, 150))
    dng = decode(pack(grey, "gbrg8"), 32, "gbrg8", to="out.dng")
    neutral = [float(number) for number in tags(dng)["AsShotNeutral"].split()]
    assert neutral == pytest.approx([0.5, 1, 0.75], abs=0.001)


def test_dng_of_ycbcr_is_refused(imagerctl):
    (imagerctl.directory / "frame.bin").write_bytes(bytes(8))
    result = imagerctl("decode", "frame.bin", "-o", "out.dng", "--size", "2x2", "--format", "uyvy",
                       status=2)
    assert "uyvy" in result.stderr and ".png" in result.stderr
    assert not (imagerctl.directory / "out.dng").exists()


@pytest.mark.parametrize("to", ["out.jpg", "out.png", "out.dng"])
def test_exif_is_valid_and_claims_nothing_that_is_unknown(decode, to):
    found = tags(decode(pack(scene(), "rggb8"), 150, "rggb8", to=to))
    assert found["Software"] == "imagerctl"
    assert not {"Model", "ExposureTime", "ISO", "ImageDescription", "Warning"} & set(found)
