import numpy
import pytest
from PIL import Image

from support import chart
from support.wire import writes


@pytest.mark.parametrize(
    "sensor, options, size",
    [
        ("mt9m111", [], (1280, 1024)),
        ("mt9m111", ["--context", "a"], (640, 512)),
        ("mt9v112", [], (640, 480)),
        ("mt9v112", ["--context", "a"], (320, 240)),
        ("mt9v111", [], (640, 480)),
        ("mt9d011", [], (1600, 1200)),
        ("mt9d011", ["--context", "a"], (800, 600)),
    ],
)
def test_each_default_mode_gives_the_scene_in_the_sheets_size(
    imagerctl, tmp_path, sensor, options, size
):
    assert imagerctl.on(f"sim:{sensor}").json("snapshot", "-o", "a.jpg", *options)["simulated"]
    assert Image.open(tmp_path / "a.jpg").size == size
    chart.assert_shows_chart(chart.load(tmp_path / "a.jpg"))


@pytest.mark.parametrize("word", ["0x0000", "0x0108"])
def test_the_context_goes_back_and_what_was_set_stays(imagerctl, word):
    board = imagerctl.on("sim:mt9v112")
    board("set", f"R200:2={word}")
    assert board.json("snapshot", "-o", "a.jpg", "--set", "size_x=400")["size"] == "400x480"
    assert board("get", "R200:2", "size_x_b").stdout == f"{word}\n0x0190\n"


@pytest.mark.parametrize(
    "options, status",
    [
        (["-o", "a.jpg", "--set", "size_y=100", "--set", "nonsense=1"], 2),
        (["-o", "a.what"], 2),
        (["-o", "missing/a.jpg"], 5),
        (["-o", "a.jpg", "--timeout", "5"], 2),
        ([], 2),
        (["-o", "a.jpg", "--capture", "missing"], 4),
    ],
)
def test_bad_input_writes_nothing(imagerctl, tmp_path, options, status):
    result = imagerctl.on("sim:mt9m111")("--trace", "snapshot", *options, status=status)
    assert writes(result, "mt9m111") == [] and not list(tmp_path.glob("a.*"))


def test_a_failed_capture_says_why_and_leaves_file_and_context_alone(imagerctl, tmp_path):
    board = imagerctl.on("sim:mt9m111")
    board("set", "output_disable=1")
    (tmp_path / "a.jpg").write_text("old")
    assert "output_disable" in board("snapshot", "-o", "a.jpg", status=4).stderr
    assert (tmp_path / "a.jpg").read_text() == "old" and not list(tmp_path.glob(".imagerctl*"))
    assert board("context").stdout == "a\n"


@pytest.mark.parametrize("piped", [False, True])
def test_limited_range_bytes_from_a_file_or_a_pipe_are_expanded(imagerctl, tmp_path, piped):
    frame = bytes([128, 16]) * (640 * 240) + bytes([128, 235]) * (640 * 240)
    (tmp_path / "port.bin").write_bytes(frame)
    imagerctl.on("sim:mt9v111")(
        "--capture",
        "-" if piped else "port.bin",
        "snapshot",
        "-o",
        "a.jpg",
        input=frame if piped else None,
        text=False,
    )
    pixels = chart.load(tmp_path / "a.jpg")
    assert pixels[:200].max() <= 1 and pixels[280:].min() >= 254


def test_the_scene_can_be_any_picture(imagerctl, tmp_path):
    Image.new("RGB", (64, 48), (180, 90, 60)).save(tmp_path / "scene.png")
    board = imagerctl.on("sim:mt9v111")
    board("sim", "scene", "scene.png")
    board("snapshot", "-o", "a.jpg", "--set", "ae_enable=0")
    numpy.testing.assert_allclose(
        chart.load(tmp_path / "a.jpg").mean(axis=(0, 1)), (180, 90, 60), atol=4
    )


def test_a_dry_run_tells_the_mode_and_makes_no_file(imagerctl, tmp_path):
    result = imagerctl.on("sim:mt9m111")("-n", "--trace", "snapshot", "-o", "a.jpg")
    assert "1280x1024" in result.stdout and writes(result, "mt9m111") == []
    assert not (tmp_path / "a.jpg").exists()
