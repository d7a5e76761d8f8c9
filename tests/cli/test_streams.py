"""Byte streams, with and without sync codes, through decode."""

import random

import pytest

WIDTH, HEIGHT = 32, 16
# Before a frame, at the end of a line, after a frame.
FAMILIES = {"bt656": (0xAB, 0x9D, 0xB6), "marked": (0xA0, 0x90, 0xB0)}


def code(value):
    return bytes([0xFF, 0, 0, value])


def pixels(seed):
    return random.Random(seed).randbytes(2 * WIDTH * HEIGHT)


def coded(frame, family="marked"):
    start, line_end, end = map(code, FAMILIES[family])
    lines = (frame[at:at + 2 * WIDTH] for at in range(0, len(frame), 2 * WIDTH))
    return start + b"".join(code(0x80) + line + line_end + b"\x80\x10" for line in lines) + end


def decode(imagerctl, stream, *options, status=0):
    (imagerctl.directory / "in.bin").write_bytes(stream)
    return imagerctl("decode", "in.bin", "--format", "uyvy", *options, "-o", "out-%d.jpg",
                     status=status)


def take_pictures(imagerctl):
    paths = sorted(imagerctl.directory.glob("out-*.jpg"))
    pictures = [path.read_bytes() for path in paths]
    for path in paths:
        path.unlink()
    return pictures


@pytest.mark.parametrize("family", FAMILIES)
def test_codes_give_the_pictures_of_the_whole_frames(imagerctl, family):
    decode(imagerctl, pixels(1) + pixels(3) + pixels(4), "--size", "32x16")
    expected = take_pictures(imagerctl)
    assert len(expected) == 3
    frames = [coded(pixels(n), family) for n in range(5)]
    frames[0] = frames[0][333:]
    frames[2] = frames[2][:100] + frames[2][101:]
    decode(imagerctl, b"".join(frames), "--codes")
    assert take_pictures(imagerctl) == expected


def test_a_stream_that_ends_early_keeps_its_whole_frames(imagerctl):
    result = decode(imagerctl, coded(pixels(0)) * 2 + coded(pixels(1))[:320], "--codes", status=4)
    assert "256 of the 1024 bytes of frame 3" in result.stderr
    assert len(take_pictures(imagerctl)) == 2


def test_a_stream_without_codes_is_not_measured(imagerctl):
    result = decode(imagerctl, pixels(0), "--codes", status=4)
    assert "no line between sync codes" in result.stderr
    assert not take_pictures(imagerctl)


@pytest.mark.parametrize("length, words", [
    (0, ["is empty", "614400"]),
    (648 * 488 * 2, ["632448", "614400", "648x488 (1 frame)"]),
    (640 * 482 * 2 * 3, ["640x482 (3 frames)"]),
    (614401, ["no common size would fit"]),
])
def test_a_wrong_length_lists_the_sizes_that_fit(imagerctl, length, words):
    result = decode(imagerctl, bytes(length), "--size", "640x480", status=2)
    assert all(word in result.stderr for word in words), result.stderr
    assert not take_pictures(imagerctl)
