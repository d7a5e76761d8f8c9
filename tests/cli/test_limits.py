"""Past each limit of the manual comes a clear refusal, within a cap on memory and time."""

import io
import json
import os
import re

import pytest
from PIL import Image, PngImagePlugin

MIB = 1 << 20
HEAD = """format: 1
name: toy
bus: {addresses: [0x30]}
identity: {title: Toy, version: {address: 0, value: 1}}
registers: {0: {name: version, access: ro, default: 1}}
"""
PROFILE = ["profile", "check", "./toy.yaml"]
VENDOR = ["run", "a.ini", "--preset", "p0"]
DECODE = ["decode", "a.raw", "-o", "a.png"]


@pytest.fixture
def capped(imagerctl):
    # AddressSanitizer reserves terabytes of addresses.
    caps = ["--cpu=30"] if "ASAN_OPTIONS" in os.environ else ["--cpu=5", f"--as={256 * MIB}"]
    imagerctl.command = ["prlimit", *caps, *imagerctl.command]
    (imagerctl.directory / "a.raw").write_bytes(bytes(8))
    return imagerctl.on("sim:mt9m111")


def loads(depth, fan_out):
    return "".join(f"[p{n}]\n" + f"LOAD=p{n + 1}\n" * fan_out
                   for n in range(depth)) + f"[p{depth}]\nREG=0,9,100\n"


def runs(depth, fan_out):
    files = {f"{n}.txt": f"run {n + 1}.txt\n" * fan_out for n in range(depth)}
    return {**files, f"{depth}.txt": "get R9:0\n"}


def includes(names):
    return f"include: [{', '.join(f'{name}.yaml' for name in names)}]\n"


def aliases(depth):
    return "a0: &a0 [x, x]\n" + "".join(
        f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(depth))


def doublings(depth):
    return "values:\n  v0: version\n" + "".join(f"  v{n + 1}: v{n} + v{n}\n" for n in range(depth))


# Each has a function that gives its files, so that the large ones are made only when needed.
PAST_THE_EDGE = {
    "file size": (lambda: {"a.txt": ("#" * 1023 + "\n") * 32768 + "\n"}, ["run", "a.txt"],
                  "32 MiB"),
    "line length": (lambda: {"a.txt": "#" * 65537}, ["run", "a.txt"], "65536 bytes"),
    "lines": (lambda: {"a.txt": "x\n" * 1_000_001}, ["run", "a.txt"], "1000000 lines"),
    "YAML size": (lambda: {"toy.yaml": HEAD + ("#" * 1023 + "\n") * 4096}, PROFILE, "4 MiB"),
    "YAML depth": (lambda: {"toy.yaml": HEAD + "x: " + " [\n" * 100_000}, PROFILE, "32 deep"),
    "aliases": (lambda: {"toy.yaml": HEAD + aliases(20)}, PROFILE, "500000"),
    "aliased text": (lambda: {"toy.yaml": HEAD + f"a: &a {'x' * 60_000}\nb:\n" + "- *a\n" * 280},
                     PROFILE, "16 MiB"),
    "spaces": (lambda: {"toy.yaml": HEAD + "doc: 'a" + " " * 4097 + "b'"}, PROFILE, "4096 spaces"),
    "blank lines": (lambda: {"toy.yaml": HEAD + "doc: |\n a" + "\n" * 4096 + " b"}, PROFILE,
                    "4096 spaces"),
    "bench aliases": (lambda: {"b.yaml": aliases(20)}, ["--bench", "b.yaml", "probe"], "500000"),
    "include depth": (lambda: {"toy.yaml": HEAD + includes([0]),
                               **{f"{n}.yaml": includes([n + 1]) for n in range(9)}},
                      PROFILE, "8 deep"),
    "include fan-out": (lambda: {"toy.yaml": HEAD + includes(range(32)),
                                 **{f"{n}.yaml": "values: {}" for n in range(32)}},
                        PROFILE, "32 files"),
    "expression fan-out": (lambda: {"toy.yaml": HEAD + doublings(60)}, PROFILE, "100000"),
    "brackets": (dict, ["check", "(" * 20000 + "1" + ")" * 20000], "48"),
    "one bracket too many": (dict, ["check", "(" * 49 + "1" + ")" * 49], "48"),
    "steps": (lambda: {"toy.yaml": HEAD + "sequences:\n a:\n  steps:\n"
                       + "  - sleep 1ms\n" * 100_001},
              PROFILE, "100000 steps"),
    "signs": (dict, ["check", "!" * 20000 + "1"], "48"),
    "operator chain": (dict, ["check", "R9:0+" * 20000 + "1"], "256"),
    "LOAD depth": (lambda: {"a.ini": loads(17, 1)}, VENDOR, "16 deep"),
    "LOAD fan-out": (lambda: {"a.ini": loads(15, 10)}, VENDOR, "1024 KiB"),
    "vendor steps": (lambda: {"a.ini": "[p0]\n" + ("REG_BURST=0" + ",1" * 200 + "\n") * 5001},
                     VENDOR, "1000000 writes"),
    "run depth": (lambda: runs(8, 1), ["run", "0.txt"], "8 deep"),
    "run fan-out": (lambda: runs(7, 10), ["run", "0.txt"], "1000 others"),
    "dump values": (lambda: {"a.json": '{"x": [' + "{},\n" * 900_000 + "{}]}"},
                    ["run", "a.json"], "200000 values"),
    "dump depth": (lambda: {"a.json": '{"x":\n' * 100_000}, ["run", "a.json"],
                   "too deep, past 32"),
    "sidecar values": (lambda: {"a.raw.json": '{"x": [' + "{},\n" * 900_000 + "{}]}"},
                       DECODE, "200000 values"),
    "sensor's name": (lambda: {"a.raw.json": json.dumps(
        {"schema": 1, "format": "uyvy", "width": 2, "height": 2, "sensor": "x" * 1025})},
        DECODE, "1024 bytes"),
    "frame side": (dict, [*DECODE, "--format", "uyvy", "--size", "16386x2"], "16384"),
    "frame pixels": (dict, [*DECODE, "--format", "uyvy", "--size", "8194x8192"], "8194x8192"),
    "frame bytes": (dict, [*DECODE, "--format", "uyvy", "--size", "2x1024", "--stride", 2**31 - 1],
                    "stride"),
}


@pytest.mark.parametrize("limit", PAST_THE_EDGE)
def test_input_past_a_limit_is_refused(capped, tmp_path, limit):
    files, command, message = PAST_THE_EDGE[limit]
    for name, text in files().items():
        (tmp_path / name).write_text(text)
    stderr = capped(*command, status=2).stderr
    assert message in stderr and len(stderr) < 2000


@pytest.mark.parametrize("files, command", [
    ({"a.txt": "#" * 65536 + "\nget R9:0"}, ["run", "a.txt"]),
    ({"a.ini": loads(15, 1)}, VENDOR),
    (runs(7, 1), ["run", "0.txt"]),
    ({"toy.yaml": HEAD + doublings(10)}, PROFILE),
    ({"toy.yaml": HEAD + "doc: 'a" + " " * 4096 + "b'" + "\n" * 5000}, PROFILE),
    ({}, ["check", "(" * 48 + "1" + ")" * 48]),
], ids=["line", "LOAD", "run", "profile", "spaces", "brackets"])
def test_input_within_a_limit_is_taken(capped, tmp_path, files, command):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    capped(*command)


@pytest.mark.parametrize("name, command", [
    ("a.txt", ["run", "a.txt"]),
    ("a.ini", VENDOR),
    ("toy.yaml", PROFILE),
    ("b.yaml", ["--bench", "b.yaml", "probe"]),
    ("a.json", ["diff", "a.json"]),
    ("a.raw.json", DECODE),
    ("a.png", ["sim", "scene", "a.png"]),
])
def test_endless_file_is_refused(capped, tmp_path, name, command):
    (tmp_path / name).symlink_to("/dev/zero")
    assert name in capped(*command, status=2).stderr


def jpeg(**options):
    file = io.BytesIO()
    Image.radial_gradient("L").save(file, "JPEG", **options)
    return file.getvalue()


def with_scans(count):
    """Repeats a scan that gives its coefficients in full, of which libjpeg does not warn."""
    head, scan = jpeg(progressive=True).split(b"\xff\xda")[:2]
    data = re.split(rb"\xff[^\0]", scan[8:])[0]
    return head + (b"\xff\xda" + scan[:7] + b"\0" + data) * count + b"\xff\xd9"


def without_first_scan():
    return re.sub(rb"\xff\xda.*?(?=\xff[^\0])", b"", jpeg(progressive=True), count=1, flags=re.S)


def with_bad_arithmetic():
    head, scan = jpeg().replace(b"\xff\xc0", b"\xff\xc9", 1).split(b"\xff\xda")
    return head + b"\xff\xda" + scan[:8] + b"\xff\0" * 500 + b"\xff\xd9"


@pytest.mark.parametrize("make, message", [
    (lambda: jpeg()[:-100], "Premature end"),
    (without_first_scan, "Inconsistent progression"),
    (with_bad_arithmetic, "bad arithmetic code"),
    (lambda: with_scans(501), "500 scans"),
    (lambda: with_scans(500), None),
    (lambda: jpeg().replace(b"\xff\xda", b"\0\0\xff\xda"), None),
    (lambda: jpeg().replace(b"JFIF\0\1", b"JFIF\0\2"), None),
], ids=["cut", "lost scan", "arithmetic", "501 scans", "500 scans", "padding", "version"])
def test_scene_is_refused_only_for_damaged_pixels_or_endless_scans(capped, tmp_path, make, message):
    (tmp_path / "a.jpg").write_bytes(make())
    assert (message or "") in capped("sim", "scene", "a.jpg", status=2 if message else 0).stderr


@pytest.mark.parametrize("add", ["add_text", "add_itxt"])
def test_compressed_text_in_a_scene_costs_no_memory(imagerctl, tmp_path, add):
    text = PngImagePlugin.PngInfo()
    getattr(text, add)("Comment", "x" * 7 * MIB, zip=True)
    text.chunks *= 30
    Image.radial_gradient("L").save(tmp_path / "a.png", pnginfo=text)
    imagerctl.command = ["time", "--format=%M", *imagerctl.command]
    kilobytes = imagerctl("-b", "sim:mt9m111", "sim", "scene", "a.png").stderr.split()[-1]
    assert int(kilobytes) < 100_000


def test_endless_standard_input_is_refused(capped):
    with open("/dev/zero") as zeros:
        assert "standard input" in capped("run", "-", stdin=zeros, status=2).stderr


def test_long_vendor_file_runs_whole_but_is_not_listed_whole(capped, tmp_path):
    (tmp_path / "a.ini").write_text("[p0]\n" + "REG=0,9,100\n" * 99_999 + "REG=0,9,77\n")
    result = capped.json(*VENDOR)
    assert (len(result["actions"]), result["unlisted_actions"]) == (10_000, 90_000)
    assert capped("get", "R9:0").stdout == "0x004D\n"


@pytest.mark.parametrize("expression, message", [
    ("1 / 0", "division by zero"),
    ("1 % (R9:0 - R9:0)", "division by zero"),
    ("1 << 53", "overflow"),
    ("1 << 64", "shift"),
    ("1 >> -1", "shift"),
    ("pow(10, 400)", "overflow"),
    ("pow(0, -1)", "overflow"),
    ("pow(10, 300) * pow(10, 300)", "overflow"),
    ("pow(-1, 0.5)", "no result"),
    ("pow(2, 60) & 1", "whole numbers"),
    ("1e999", "1e999"),
    ("0x1FFFFFFFFFFFFFFFF", "0x1FFFFFFFFFFFFFFFF"),
    ("9007199254740993", "9007199254740993"),
    ("9" * 400, "9999"),
], ids=lambda text: text[:30])
def test_arithmetic_with_no_answer_is_an_error(capped, expression, message):
    assert message in capped("check", f"({expression}) != 0", status=2).stderr
