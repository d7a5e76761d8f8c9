"""What users stored with any release still opens. See tests/fixtures/README.md."""

import pytest
from PIL import Image

from support import SOURCE

FORMAT_1 = SOURCE / "tests/fixtures/format1"


@pytest.mark.parametrize("name", ["dump.json", "frame.raw.json", "report.json"])
def test_dumps_open_offline(imagerctl, name):
    result = imagerctl("-b", FORMAT_1 / name, "get", "shutter_width", "mirror")
    assert result.stdout == "0x0099\non\n"


@pytest.mark.parametrize(
    "words", [["dump.json"], ["frame.raw.json"], ["exported.txt"],
              ["exported.ini", "--preset", "imagerctl"]])
def test_dumps_and_exports_restore(imagerctl, words):
    board = imagerctl.on("sim:mt9d011")
    board("run", FORMAT_1 / words[0], *words[1:])
    assert board("get", "shutter_width", "read_mode_b").stdout == "0x0099\n0x00FE\n"


def test_a_raw_file_decodes_by_its_sidecar(imagerctl, tmp_path):
    assert imagerctl.json("decode", FORMAT_1 / "frame.raw", "-o", "a.png")["format"] == "grbg10"
    assert Image.open(tmp_path / "a.png").size == (64, 48)


def test_a_bench_file_sets_the_board_up(imagerctl):
    status = imagerctl.json("--bench", FORMAT_1 / "bench.yaml", "status")
    assert (status["sensor"], status["address"], status["clock"]) == ("mt9v111", 0x5C, 27e6)


def test_a_script_runs(imagerctl, tmp_path):
    assert imagerctl.on("sim:mt9m111")("run", FORMAT_1 / "script.txt").stdout.endswith("\n1024\n")
    assert Image.open(tmp_path / "script.png").size == (320, 240)


def test_a_profile_works_in_every_section(imagerctl, tmp_path):
    board = imagerctl.on(f"sim:{FORMAT_1 / 'toy.yaml'}")
    board("set", "R0xFE=1", "metering=1")
    board("run", "bright")
    assert board("get", "rows", "auto_exposure").stdout == "0x0152\noff\n"
    assert "even" in board("set", "blank=11", status=2).stderr
    board("snapshot", "--set", "size=tiny", "--set", "format=yuyv", "-o", "a.png")
    assert Image.open(tmp_path / "a.png").size == (32, 48)
    board("reset")
    assert board("get", "rows", "R0xFE").stdout == "0x0064\n0x0001\n"
