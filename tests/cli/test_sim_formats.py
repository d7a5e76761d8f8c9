"""Every format of every sensor, selected by name, gives the scene."""

import numpy
import pytest

from support import chart
from support.wire import writes

YCBCR = ["uyvy", "vyuy", "yuyv", "yvyu"]
RGB = [
    colours + layout + order
    for colours in ("rgb", "bgr")
    for layout in ("565", "555", "444x", "x444")
    for order in ("", "-le")
]
BAYER = ["grbg8", "rggb8", "bggr8", "gbrg8", "bayer"]
FORMATS = {
    "mt9m111": [*YCBCR, *RGB, *BAYER, "raw"],
    "mt9v112": [*YCBCR, *RGB, *BAYER, "raw"],
    "mt9v111": [*YCBCR, *RGB, "raw"],
    "mt9d011": ["raw"],
}
MIRROR = {
    "mt9v111": ["R32:core[14]=1", "R8:ifp[0]=1", "R32:core[15]=1", "R8:ifp[1]=1"],
    **dict.fromkeys(("mt9m111", "mt9v112", "mt9d011"), ["R32:0[1]=1", "R32:0[0]=1"]),
}


def shoot(board, tmp_path, *options):
    context = [] if "sim:mt9v111" in board.command else ["--context", "a"]
    result = board.json("snapshot", "-o", "a.jpg", "--skip", "0", *context, *options)
    return result, chart.load(tmp_path / "a.jpg")


@pytest.mark.parametrize("sensor", FORMATS)
@pytest.mark.parametrize("mirrored", [False, True])
def test_every_format_gives_the_scene(imagerctl, tmp_path, sensor, mirrored):
    board = imagerctl.on(f"sim:{sensor}")
    if mirrored:
        board("set", *MIRROR[sensor])
    for name in FORMATS[sensor]:
        result, pixels = shoot(board, tmp_path, "--set", f"format={name}")
        assert result["format"] == name or name in ("raw", "bayer")
        chart.assert_shows_chart(pixels[::-1, ::-1] if mirrored else pixels)


@pytest.mark.parametrize(
    "name, word",
    [
        ("uyvy", 0),
        ("vyuy", 1),
        ("yuyv", 2),
        ("yvyu", 3),
        ("rgb565", 0x100),
        ("rgb555", 0x140),
        ("bgr565", 0x101),
        ("rgb565-le", 0x102),
        ("bayer", 0x4100),
        ("raw", 0x500),
    ],
)
@pytest.mark.parametrize("edge", [0, 0x200])
def test_a_format_is_the_word_that_linux_writes_with_the_clock_edge_kept(
    imagerctl, name, word, edge
):
    board = imagerctl.on("sim:mt9m111")
    board("set", f"R58:1={edge | 0x0143}")
    sent = writes(board("--trace", "set", f"format={name}"), "mt9m111")
    assert sent == ["3a " + (word | edge).to_bytes(2, "big").hex(" ")]


@pytest.mark.parametrize(
    "column, row, name",
    [(60, 28, "grbg10"), (61, 28, "rggb10"), (60, 29, "bggr10"), (61, 29, "gbrg10")],
)
def test_the_bayer_phase_follows_the_window_start(imagerctl, tmp_path, column, row, name):
    board = imagerctl.on("sim:mt9d011")
    board("set", f"column_start={column}", f"row_start={row}")
    result, pixels = shoot(board, tmp_path)
    assert result["format"] == name
    chart.assert_shows_chart(pixels)


@pytest.mark.parametrize(
    "settings, sent, picture",
    [
        (["R0x20[9:8]=3"], (1608, 1208), "1608x1208"),
        (["R0x20[9:8]=1"], (1600, 1200), "1600x1200"),
        (["hblank_b=1548", "R0x20=0x00B4"], (400, 300), "400x300"),
        (["hblank_b=1148", "R0x20[15]=1"], (800, 600), "800x600"),
        (["R0x20[13]=1"], (1600, 1200), "800x600"),
        (["R0x22=0x0187"], (1600, 1200 + 8 + 2), "1600x1200"),
        (["R0x22=0x0307"], (1600 + 20 + 2, 1200), "1600x1200"),
    ],
)
def test_the_mt9d011s_readout_modes_give_the_sheets_sizes(
    imagerctl, tmp_path, settings, sent, picture
):
    board = imagerctl.on("sim:mt9d011")
    board("set", *settings)
    assert board.json("snapshot", "-o", "a.raw", "--skip", "0")["size"] == picture
    assert (tmp_path / "a.raw").stat().st_size == 2 * sent[0] * sent[1]
    board("decode", "a.raw", "-o", "a.jpg")
    if "R0x20[13]=1" not in settings:
        chart.assert_shows_chart(chart.load(tmp_path / "a.jpg"))


def test_range_comes_from_the_offset_and_clipping_registers(imagerctl, tmp_path):
    board = imagerctl.on("sim:mt9v111")
    for settings, darkest in ((["R52:1=16"], 16), (["R52:1=0", "R53:1=65281"], 0)):
        board("set", *settings)
        board("snapshot", "-o", "a.raw", "--skip", "0")
        luma = numpy.frombuffer((tmp_path / "a.raw").read_bytes(), numpy.uint8)[1::2]
        assert abs(int(luma.min()) - darkest) <= 2
        chart.assert_shows_chart(shoot(board, tmp_path)[1], tolerance=6)


def test_a_format_that_the_sensor_lacks_is_refused_with_those_it_has(imagerctl):
    assert "grbg10" in imagerctl.on("sim:mt9d011")("set", "format=rgb565", status=2).stderr
