"""Reads clips with ffmpeg's tools, and makes raw frames that can be told apart."""

import json
import subprocess

import numpy

SIZE = ["--size", "64x48", "--format", "uyvy", "--range", "full"]
FRAME_BYTES = 64 * 48 * 2


def flat_frames(levels, pixels=64 * 48):
    """Grey UYVY frames."""
    return b"".join(bytes([128, level]) * pixels for level in levels)


def probe(data):
    """From a pipe, so that the bytes alone must say what they are."""
    output = subprocess.run(["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of",
                             "json", "-"], input=data, check=True, capture_output=True).stdout
    return json.loads(output)["streams"][0]


def levels_in(path):
    """Each frame's mean luma."""
    output = subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", path, "-pix_fmt", "gray",
                             "-s", "8x8", "-f", "rawvideo", "-"], check=True, capture_output=True)
    frames = numpy.frombuffer(output.stdout, numpy.uint8).reshape(-1, 64)
    return [round(mean) for mean in frames.mean(axis=1)]
