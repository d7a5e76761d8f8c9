import json
import os
import pty
import resource

import pytest
from PIL import Image

from support import chart
from support.clips import FRAME_BYTES, SIZE, flat_frames, levels_in, probe

LEVELS = list(range(20, 240, 10))
SIDECAR = {"schema": 1, "format": "uyvy", "width": 64, "height": 48, "range": "full"}


@pytest.fixture
def raw(tmp_path):
    (tmp_path / "in.raw").write_bytes(flat_frames(LEVELS))
    return tmp_path / "in.raw"


def names(directory):
    return sorted(path.name for path in directory.iterdir() if path.is_file())


@pytest.mark.parametrize("name", ["a.y4m", "a.mjpeg", "a-%04d.jpg", "%d.PNG"])
@pytest.mark.parametrize("piped", [False, True])
def test_all_frames_reach_a_clip_in_order(imagerctl, tmp_path, raw, name, piped):
    result = imagerctl.json("decode", "-" if piped else raw, *SIZE, "-o", name,
                            input=raw.read_bytes() if piped else None, text=False)
    assert (result["frames"], result["dropped"]) == (len(LEVELS), 0)
    assert levels_in(tmp_path / name) == pytest.approx(LEVELS, abs=1)


def test_a_single_picture_is_the_first_frame_or_the_one_chosen(imagerctl, tmp_path, raw):
    assert "more frames" in imagerctl("decode", raw, *SIZE, "-o", "a.png").stderr
    assert levels_in(tmp_path / "a.png") == [20]
    imagerctl("decode", raw, *SIZE, "-o", "a.png", "--skip", 3)
    assert levels_in(tmp_path / "a.png") == [50]
    imagerctl("decode", raw, *SIZE, "-o", "b.raw", "--skip", 1, "--count", 2)
    assert (tmp_path / "b.raw").read_bytes() == flat_frames([30, 40])


def test_a_name_is_no_printf_format(imagerctl, tmp_path, raw):
    imagerctl("decode", raw, *SIZE, "--count", 2, "-o", "%s%n-%03d.jpg")
    assert names(tmp_path) == ["%s%n-001.jpg", "%s%n-002.jpg", "in.raw"]


@pytest.mark.parametrize("options, codec", [([], "mjpeg"), (["--count", 0], "rawvideo"),
                                            (["--as", "png"], "png")])
def test_standard_output_says_what_it_is(imagerctl, raw, options, codec):
    stream = probe(imagerctl("decode", raw, *SIZE, "-o", "-", *options, text=False).stdout)
    assert (stream["codec_name"], int(stream["nb_read_frames"])) == (codec, len(LEVELS))


def test_a_terminal_gets_no_binary_data(imagerctl, raw):
    master, terminal = pty.openpty()
    result = imagerctl("decode", raw, *SIZE, "-o", "-", stdout=terminal, status=2)
    assert "terminal" in result.stderr
    os.close(terminal)
    os.close(master)


def test_as_beats_the_ending_and_quality_reaches_the_encoder(imagerctl, tmp_path, raw):
    imagerctl("decode", raw, *SIZE, "-o", "a.png", "--as", "jpeg", "--quality", 50)
    assert Image.open(tmp_path / "a.png").quantization[0][0] == 16  # T.81, table K.1


@pytest.mark.parametrize("sensor", ["mt9v111", "mt9d011"])
def test_a_raw_snapshot_decodes_with_no_options(imagerctl, tmp_path, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    board("snapshot", "-o", "x.raw")
    assert imagerctl.json("decode", "x.raw", "-o", "x.png")["simulated"]
    chart.assert_shows_chart(chart.load(tmp_path / "x.png"))
    sidecar = json.loads((tmp_path / "x.raw.json").read_text())
    assert sidecar["sensor"] == sensor and min(sidecar[k] for k in ("fps", "exposure", "gain")) > 0
    assert len(sidecar["registers"]) == len(board.json("dump")["registers"])


@pytest.mark.parametrize("name", ["in.raw.json", "in.json"])
def test_options_override_the_sidecar(imagerctl, tmp_path, raw, name):
    (tmp_path / name).write_text(json.dumps({**SIDECAR, "stride": 128}))
    assert imagerctl.json("decode", raw, "-o", "a.png")["size"] == "64x48"
    result = imagerctl.json("decode", raw, "-o", "a.png", "--size", "32x96", "--range", "limited")
    assert result["size"] == "32x96" and levels_in(tmp_path / "a.png") == [5]


def test_a_stride_passes_over_padding(imagerctl, tmp_path):
    (tmp_path / "in.raw").write_bytes((flat_frames([90], 6) + b"\xff" * 5) * 3)
    imagerctl("decode", "in.raw", *SIZE, "--size", "5x3", "--stride", 17, "-o", "a.png")
    assert Image.open(tmp_path / "a.png").convert("RGB").getcolors() == [(15, (90, 90, 90))]


@pytest.mark.parametrize("text", ["", "{", "[]", "{}", *(
    json.dumps({**SIDECAR, **change}) for change in [
        {"schema": 2}, {"width": "64"}, {"width": -1}, {"height": 1 << 40}, {"format": "what"},
        {"range": "wide"}, {"stride": 3}, {"black_level": 2}, {"top": 48}, {"fps": -1}])])
def test_a_damaged_or_newer_sidecar_is_refused_by_name(imagerctl, tmp_path, raw, text):
    (tmp_path / "in.raw.json").write_text(text)
    assert "in.raw.json" in imagerctl("decode", raw, "-o", "a.jpg", status=2).stderr
    assert names(tmp_path) == ["in.raw", "in.raw.json"]


@pytest.mark.parametrize("options, words", [
    (["--size", "64"], "WIDTHxHEIGHT"), (["--size", "0x48"], "no pixels"),
    (["--size", "65536x65536"], "limit"), (["--size", "64x47"], str(FRAME_BYTES * len(LEVELS))),
    (["--format", "uyvv"], "uyvy"), (["--stride", 5], "too short"), (["--quality", 0], "1 to 100"),
    (["--develop", "x"], "auto or none"), (["--as", "gif"], "y4m"), (["--as", "dng"], "uyvy"),
    (["--count", 2], "one picture"), (["-o", "%d%d.jpg"], "one short number"),
    (["-o", "./in.raw"], "input"),
])
def test_bad_input_writes_nothing(imagerctl, tmp_path, raw, options, words):
    assert words in imagerctl("decode", raw, *SIZE, "-o", "a.jpg", *options, status=2).stderr
    assert names(tmp_path) == ["in.raw"] and raw.read_bytes() == flat_frames(LEVELS)


@pytest.mark.parametrize("name", ["a.y4m", "a%d.jpg"])
def test_a_stream_that_ends_early_keeps_its_whole_frames(imagerctl, tmp_path, name):
    result = imagerctl("decode", "-", *SIZE, "-o", name, status=4, text=False,
                       input=flat_frames([50, 60]) + bytes(1234))
    assert b"1234" in result.stderr and b"lost byte cannot be noticed" in result.stderr
    assert levels_in(tmp_path / name) == pytest.approx([50, 60], abs=1)


@pytest.mark.parametrize("name, limit", [("a.jpg", 100), ("a.y4m", 3 * FRAME_BYTES),
                                         ("a.raw", 3 * FRAME_BYTES)])
def test_a_full_disk_damages_nothing(imagerctl, tmp_path, raw, name, limit):
    (tmp_path / name).write_text("old")
    imagerctl("decode", raw, *SIZE, "-o", name, status=5,
              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert (tmp_path / name).read_text() == "old" and names(tmp_path) == [name, "in.raw"]
