"""vivid's 75% colour bars, as a decoder that is not ours sees them."""

from PIL import Image, ImageStat

# White, yellow, cyan, green, magenta, red, blue, black: which channels are lit.
BARS = [(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1), (0, 0, 0)]
LIT, TOLERANCE = 188, 6


def assert_bars(path, size, developed=False):
    """Developing raw frames chooses the brightness, so then only the hues are known."""
    with Image.open(path) as picture:
        assert (picture.format, picture.size) == ("JPEG", size)
        width, height = size
        boxes = [((4 * bar + 1) * width // 32, 0, (4 * bar + 3) * width // 32, height)
                 for bar in range(8)]
        means = [ImageStat.Stat(picture.crop(box)).mean for box in boxes]
    lit = max(means[0]) if developed else LIT
    assert lit >= LIT - TOLERANCE, means
    for mean, bar in zip(means, BARS):
        assert all(abs(seen - lit * on) <= TOLERANCE for seen, on in zip(mean, bar)), means
