"""Scenes as a noisy sensor would send them, and what faulty data lines do to the bytes."""

import collections
import functools
import importlib.resources

import numpy as np
from PIL import Image

from support.packing import DEPTHS, PHASES, RGB, YCBCR, ffmpeg, pack_samples, samples_of
from support.packing import side_by_side

WIDTH, HEIGHT = 320, 240
# The sensors' formats, and the ways in which bridges store their 10 bits. Each group is drawn
# as often as the others.
FORMAT_GROUPS = (YCBCR, RGB, [phase + "8" for phase in PHASES],
                 [phase + packing for phase in PHASES for packing in ("8+2", "10", "10p")])
KINDS = ("stuck-low", "stuck-high", "shorted-and", "shorted-or", "swapped", "reversed", "shifted")
Fault = collections.namedtuple("Fault", "kind lines shift", defaults=[0])


@functools.lru_cache
def photograph(name):
    """One of imageio's pictures, or the first frame of one of its films."""
    path = importlib.resources.files("imageio") / "resources/images" / name
    pixels = ffmpeg("-i", path, "-frames:v", 1, "-s", "640x480", "-pix_fmt", "rgb24")
    return Image.frombytes("RGB", (640, 480), pixels)


def view_of(picture, random):
    """Some part of a picture, exposed so that 0.2% to 3% of it clips, as auto exposure would."""
    share = random.uniform(0.6, 1)
    left, top = random.uniform(0, 1 - share, 2) * picture.size
    box = (left, top, left + share * picture.width, top + share * picture.height)
    view = np.asarray(picture.resize((WIDTH, HEIGHT), Image.BICUBIC, box), float)
    return view * 255 / np.percentile(view[::4, ::4], random.uniform(97, 99.8))


def noisy(scene, sigma, random):
    return np.clip(scene + sigma * random.standard_normal(scene.shape, np.float32), 0, 255)


def any_format(random):
    return str(random.choice(FORMAT_GROUPS[random.integers(len(FORMAT_GROUPS))]))


def line_count(name):
    return 8 if name in YCBCR + RGB or name.endswith("8+2") else DEPTHS[name[4:]]


def ycbcr_bytes(scene, name, full_range):
    """By ITU-R BT.601."""
    luma = scene @ [0.299, 0.587, 0.114]
    cb, cr = (scene[..., 2] - luma) / 1.772, (scene[..., 0] - luma) / 1.402
    if not full_range:
        luma, cb, cr = 16 + luma * 219 / 255, cb * 224 / 255, cr * 224 / 255
    lumas = [luma[:, 0::2], luma[:, 1::2]]
    chromas = {"u": 128 + cb[:, ::2], "v": 128 + cr[:, ::2]}
    return side_by_side(*(np.rint(lumas.pop(0) if letter == "y" else chromas[letter]).clip(0, 255)
                          for letter in name))


def rgb_bytes(scene, name):
    layout = name[3:].removesuffix("-le")
    word = 0
    for letter, bits in zip(name, map(int, layout.strip("x"))):
        word = word << bits | scene[..., "rgb".index(letter)].astype(np.uint16) >> 8 - bits
    word = word << 4 if layout == "444x" else word
    pair = (word >> 8, word & 255)
    return side_by_side(*(pair[::-1] if name.endswith("-le") else pair))


def on_the_port(scene, name, full_range=False):
    """What the lines carry at each clock."""
    if name in YCBCR:
        return ycbcr_bytes(scene, name, full_range)
    if name in RGB:
        return rgb_bytes(scene, name)
    samples = samples_of(scene, name)
    return pack_samples(samples, name) if name.endswith("8+2") else samples


def stored(port, name):
    packed = pack_samples(port, name) if line_count(name) > 8 else port.astype(np.uint8)
    return packed.tobytes()


def any_fault(kind, count, random):
    if kind == "reversed":
        return Fault(kind, list(range(count)))
    if kind == "shifted":
        shift = int(random.choice([-2, -1, 1, 2]))
        return Fault(kind, list(range(shift) if shift > 0 else range(count + shift, count)), shift)
    lines = random.choice(count, 1 if kind.startswith("stuck") else 2, replace=False)
    return Fault(kind, sorted(lines.tolist()))


def through(fault, port, count):
    values = np.arange(1 << count)
    bits = [values >> line & 1 for line in range(count)]
    a, b = fault.lines[0], fault.lines[-1]
    if fault.kind.startswith("stuck"):
        bits[a] = int(fault.kind == "stuck-high")
    elif fault.kind.startswith("shorted"):
        bits[a] = bits[b] = bits[a] & bits[b] if fault.kind == "shorted-and" else bits[a] | bits[b]
    elif fault.kind == "swapped":
        bits[a], bits[b] = bits[b], bits[a]
    elif fault.kind == "reversed":
        bits.reverse()
    else:
        bits = [0 if line in fault.lines else bits[line - fault.shift] for line in range(count)]
    return sum(bit << line for line, bit in enumerate(bits)).astype(np.uint16)[port]


def finding_for(fault):
    """The keys that a right finding has."""
    kind, _, detail = fault.kind.partition("-")
    ids = {"stuck": "stuck-line", "shorted": "shorted-lines", "swapped": "swapped-lines",
           "reversed": "reversed-bus", "shifted": "shifted-bus"}
    more = {"stuck": {"level": detail}, "shifted": {"shift": fault.shift}}
    return {"id": ids[kind], "lines": fault.lines, **more.get(kind, {})}
