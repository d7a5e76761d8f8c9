"""A new sensor is a YAML file: made-up chips of other shapes, and the manual's walk-through."""

import re
import shlex
import textwrap

import pytest
from PIL import Image, ImageStat

from support import SOURCE
from support.wire import transfers, writes

PROFILES = SOURCE / "tests/profiles"
SHAPES = ("wide", "bytes", "mono", "flat")


@pytest.fixture(autouse=True)
def with_the_made_up_profiles(imagerctl):
    imagerctl.env["IMAGERCTL_PROFILE_PATH"] = PROFILES


def reads(result):
    return [(each.sent.hex(" "), each.received.hex(" "))
            for each in transfers(result) if each.is_read]


@pytest.mark.parametrize("sensor, line, wire", [
    ("wide", "0x10  wide  chip version 0x2B51 ", ("30 00", "2b 51")),
    ("bytes", "0x21  bytes  chip version 0x6C ", ("0a", "6c")),
    ("mono", "0x60  mono  chip version 0x5E ", ("30 0a", "5e")),
    ("flat", "0x4c  flat  chip version 0x7E57 ", ("00", "7e 57")),
])
def test_probe_identifies_it_by_reads(imagerctl, sensor, line, wire):
    result = imagerctl("-b", f"sim:{sensor}", "--trace", "probe")
    assert line in result.stdout
    assert wire in reads(result)
    assert writes(result) == []


@pytest.mark.parametrize("sensor, setting, wire, shown", [
    ("wide", "shutter=0x284", ["30 12 02 84"], "0x0064 -> 0x0284"),
    ("wide", "exposure=10ms", ["30 12 00 c8"], "0x0064 -> 0x00C8"),
    ("bytes", "shutter=0x12", ["10 12"], "0x40 -> 0x12"),
    ("bytes", "format=yuyv", ["fe 01", "03 81", "fe 00"], "0x80 -> 0x81"),
    ("mono", "shutter=7", ["35 01 07"], "0x20 -> 0x07"),
    ("flat", "shutter=0x284", ["0b 02 84"], "0x01E0 -> 0x0284"),
])
def test_set_sends_its_shape(imagerctl, sensor, setting, wire, shown):
    result = imagerctl("-b", f"sim:{sensor}", "--trace", "set", setting)
    assert writes(result) == wire
    assert shown + "\n" in result.stdout


@pytest.mark.parametrize("sensor, span, wire", [
    ("wide", "0x3001-0x3011", [("30 02", "00 a0"), ("30 04", "00 78")]),
    ("bytes", "R16:0..R31:0", [("10", "40 2c 24"), ("14", "00")]),
    ("mono", "0x3800-0x38FF", [("38 08", "01 40"), ("38 0b", "c8")]),
    ("flat", "R1-R15", [("03", "00 60 00 80"), ("0b", "01 e0")]),
])
def test_dump_bursts_over_listed_neighbours_only(imagerctl, sensor, span, wire):
    assert reads(imagerctl("-b", f"sim:{sensor}", "--trace", "dump", span))[-2:] == wire


@pytest.mark.parametrize("sensor", SHAPES)
def test_a_saved_dump_restores_it(imagerctl, tmp_path, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    (tmp_path / "saved.json").write_text(board("--json", "dump").stdout)
    board("set", "shutter=3")
    board("diff", "saved.json", status=1)
    board("run", "saved.json")
    board("diff", "saved.json")


@pytest.mark.parametrize("sensor, size, coloured", [
    ("wide", (160, 120), True), ("bytes", (176, 144), True),
    ("mono", (320, 200), False), ("flat", (128, 96), True),
])
def test_snapshot_gives_a_picture(imagerctl, tmp_path, sensor, size, coloured):
    imagerctl("-b", f"sim:{sensor}", "snapshot", "-o", "first.png")
    with Image.open(tmp_path / "first.png") as picture:
        assert picture.size == size
        assert ImageStat.Stat(picture.convert("L")).stddev[0] > 20
        saturation = picture.convert("RGB").convert("HSV").getchannel("S").getextrema()[1]
    assert saturation > 128 if coloured else saturation == 0


@pytest.mark.parametrize("line, expected", [
    ("-s wi", {"wide"}),
    ("-s raw16", {"raw16x8", "raw16x16"}),
    ("-s wide get control.", {"control.restart", "control.streaming"}),
    ("-b sim:bytes set format=y", {"format=yuyv"}),
    ("-s mono set format=", {"format=grey8", "format=grey10"}),
    ("-s flat dump col", {"columns"}),
])
def test_its_names_complete(imagerctl, line, expected):
    words = line.split()
    answers = imagerctl("__complete", len(words) - 1, *words).stdout.splitlines()
    assert {answer.split("\t")[0] for answer in answers} == expected


def test_a_wide_address_is_never_sent_unasked(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    board("sim", "fault", "chip-id=0x1234")
    for options, headline in (((), "no known sensor"), (("-a", "0x10"), "nothing acknowledged")):
        result = board("--trace", *options, "probe", status=3)
        assert headline in result.stderr
        assert "wide is tried only when --sensor names it" in result.stderr
        assert not re.search(r" w 30 0[0a] ", result.stderr)
    assert " w 30 00 " in board("--trace", "-s", "wide", "probe", status=3).stderr


def test_a_profile_without_a_version_needs_naming_and_an_address(imagerctl, tmp_path):
    text = (PROFILES / "flat.yaml").read_text()
    (tmp_path / "flat.yaml").write_text(re.sub(r"  version:.*\n", "", text))
    board = imagerctl.on("sim:./flat.yaml")
    board.env["IMAGERCTL_PROFILE_PATH"] = tmp_path
    assert "it has no version" in board("get", "rows", status=3).stderr
    assert "--address" in board("-s", "flat", "get", "rows", status=2).stderr
    assert board("-s", "flat", "-a", "0x4c", "get", "rows").stdout == "0x0060\n"


def test_the_manual_leads_to_a_picture(imagerctl, tmp_path):
    page = (SOURCE / "man/imagerctl-profile.5.scd").read_text()
    section = page.split("\n# WRITING ONE\n")[1].split("\n# THE HEAD\n")[0]
    blocks = [textwrap.dedent(block) for block in section.split("```\n")[1::2]]
    profiles = [block for block in blocks if block.startswith("format:")]
    for number, profile in enumerate(profiles):
        (tmp_path / f"draft{number}.yaml").write_text(profile)
        imagerctl("-b", f"sim:./draft{number}.yaml", "probe")
    (tmp_path / "demo.yaml").write_text(profiles[-1])

    transcript = "".join(block for block in blocks if block.startswith("$ "))
    for example in transcript.split("$ imagerctl ")[1:]:
        command, _, shown = example.partition("\n")
        words = shlex.split(command.replace("-b 1 ", "-b sim:./demo.yaml "))
        printed = imagerctl(*words).stdout
        assert not shown or printed.split() == shown.split(), command
    with Image.open(tmp_path / "first.png") as picture:
        assert picture.size == (320, 240)
