"""Pictures as a sensor's bytes: by ffmpeg where it has the format, else by the sheets' tables."""

import subprocess

import numpy as np

YCBCR = ("uyvy", "vyuy", "yuyv", "yvyu")
FFMPEG_YCBCR = {"uyvy": "uyvy422", "yuyv": "yuyv422", "yvyu": "yvyu422"}
FFMPEG_RGB = {
    f"{order}{layout}{suffix}": f"{order}{layout[-3:]}{ends}"
    for order in ("rgb", "bgr") for layout in ("565", "555", "x444")
    for suffix, ends in (("", "be"), ("-le", "le"))}
RGB = (*FFMPEG_RGB, "rgb444x", "bgr444x", "rgb444x-le", "bgr444x-le")
PHASES = ("rggb", "grbg", "gbrg", "bggr")
DEPTHS = {"8": 8, "8+2": 10, "10": 10, "10p": 10, "12": 12, "16": 16}
BAYER = tuple(phase + packing for phase in PHASES for packing in DEPTHS)
GREY = tuple("grey" + packing for packing in DEPTHS if packing != "8+2")
EXACT = "accurate_rnd+full_chroma_int+full_chroma_inp+bicubic"


def ffmpeg(*args, input=None):
    return subprocess.run(["ffmpeg", "-v", "error", *map(str, args), "-f", "rawvideo", "-"],
                          input=input, stdout=subprocess.PIPE, check=True).stdout


def by_ffmpeg(picture, pixel_format, full_range=False):
    height, width, _ = picture.shape
    scale = f"scale=out_range={'pc' if full_range else 'tv'}:flags={EXACT}"
    packed = ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{width}x{height}", "-i", "-",
                    "-vf", scale, "-pix_fmt", pixel_format, input=picture.tobytes())
    return np.frombuffer(packed, np.uint8).reshape(height, -1)


def side_by_side(*columns):
    """Rows that take a byte from each of the arrays in turn."""
    return np.stack(columns, axis=-1).reshape(len(columns[0]), -1).astype(np.uint8)


def channels(name, shape):
    """Which of red, green and blue each pixel of a Bayer frame holds."""
    cell = np.array(["rgb".index(letter) for letter in name[:4]]).reshape(2, 2)
    y, x = np.indices(shape[:2])
    return cell[y % 2, x % 2]


def samples_of(picture, name):
    """Bayer or grey samples from values of 0 to 255. Grey takes green."""
    if name in BAYER:
        plane = np.choose(channels(name, picture.shape), picture.transpose(2, 0, 1))
    else:
        plane = picture[..., 1]
    return np.rint(plane / 255 * (2 ** DEPTHS[name[4:]] - 1)).astype(np.uint16)


def pack_samples(samples, name):
    packing = name[4:]
    if packing == "8":
        return side_by_side(samples)
    if packing == "8+2":  # MT9M111 table 5: B9 to B2, then six zeros, B1 and B0
        return side_by_side(samples >> 2, samples & 3)
    if packing == "10p":  # as the kernel documents V4L2_PIX_FMT_SRGGB10P
        padded = np.pad(samples, ((0, 0), (0, -samples.shape[1] % 4)))
        four = [padded[:, i::4] for i in range(4)]
        low_bits = sum((sample & 3) << 2 * i for i, sample in enumerate(four))
        return side_by_side(*(sample >> 2 for sample in four), low_bits)
    return side_by_side(samples & 255, samples >> 8)


def pack_444x(picture, name):
    """MT9M111 table 4: R7 to R4 and G7 to G4, then B7 to B4 and four zeros."""
    red, green, blue = (picture[..., "rgb".index(letter)] >> 4 for letter in name[:3])
    pair = (red << 4 | green, blue << 4)
    return side_by_side(*(pair[::-1] if name.endswith("-le") else pair))


def pack(picture, name, full_range=False):
    """An array of bytes with a row for each of the picture's."""
    if name == "vyuy":  # MT9M111 table 3: the default order with Cb and Cr exchanged
        uyvy = pack(picture, "uyvy", full_range)
        return side_by_side(*(uyvy[:, i::4] for i in (2, 1, 0, 3)))
    if name in YCBCR:
        return by_ffmpeg(picture, FFMPEG_YCBCR[name], full_range)
    if name in FFMPEG_RGB:
        if "444" in name:  # ffmpeg takes the highest of 16 levels for 240, and a sensor for white
            picture = np.rint(picture / 255 * 240).astype(np.uint8)
        return by_ffmpeg(picture, FFMPEG_RGB[name])
    if name in RGB:
        return pack_444x(picture, name)
    return pack_samples(samples_of(picture, name), name)
