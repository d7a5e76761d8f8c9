"""Judges a picture of the simulator's built-in scene, whose layout src/sim/chart.h gives."""

import numpy
from PIL import Image

PATCHES = [(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1), (0, 0, 0)]


def load(path):
    return numpy.asarray(Image.open(path).convert("RGB"), dtype=float)


def patch_colours(pixels):
    height, width, _ = pixels.shape
    return numpy.array([
        pixels[int(0.69 * height):int(0.73 * height),
               int((0.13 + 0.1 * i) * width):int((0.17 + 0.1 * i) * width)].mean(axis=(0, 1))
        for i in range(len(PATCHES))])


def assert_shows_chart(pixels, tolerance=16):
    expected = 40 + 160 * numpy.array(PATCHES)
    numpy.testing.assert_allclose(patch_colours(pixels), expected, atol=tolerance)
