"""The MT9M111's and MT9V112's controls, against the data sheets' figures and drivers' words."""

import numpy
import pytest

from support import chart
from support.wire import writes


@pytest.fixture
def m111(imagerctl):
    return imagerctl.on("sim:mt9m111")


@pytest.fixture
def v112(imagerctl):
    return imagerctl.on("sim:mt9v112")


@pytest.fixture(params=["mt9m111", "mt9v112"])
def soc(imagerctl, request):
    return imagerctl.on(f"sim:{request.param}")


def get(board, *names, context="a"):
    values = board.json("get", "--context", context, *names)["values"]
    return [values[name] for name in names]


def picture(board, *settings, skip=0):
    if settings:
        board("set", *settings)
    board("snapshot", "--context", "a", "--skip", skip, "-o", "a.png")
    return numpy.asarray(chart.load(board.directory / "a.png"), dtype=float)


@pytest.mark.parametrize("context, size, frame_us", [("a", "640x512", 33333.778),
                                                     ("b", "1280x1024", 66667.556)])
def test_mt9m111_timing_is_table_7(m111, context, size, frame_us):
    got, row, frame = get(m111, "size", "row_time", "frame_time", context=context)
    assert (got, round(row * 1e6, 3), round(frame * 1e6, 3)) == (size, 62.074, frame_us)


@pytest.mark.parametrize("context, size", [("a", "320x240"), ("b", "640x480")])
def test_mt9v112_timing_is_table_9(v112, context, size):
    assert round(get(v112, "fps", context=context)[0], 2) == 28.26
    v112("set", "R7:0=154", "R5:0=154")
    got, row, frame = get(v112, "size", "row_time", "frame_time", context=context)
    assert (got, round(row * 1e6, 3), round(frame * 1e6, 2)) == (size, 66.833, 33349.83)


def test_exposure_gain_size_and_rate_are_solved_together_in_any_order(m111):
    settings = ["exposure=10ms", "gain=2", "size=qvga", "fps=30"]
    for order in (settings, settings[::-1]):
        m111("sim", "reset")
        assert "auto_exposure is now off" in m111("set", *order).stderr
        # 10 ms is 161.1 rows of 62.074 us.
        assert get(m111, "R9:0", "R43:0", "R167:1", "R170:1", "R8:0", "R7:0", "R6:1[14]") == [
            161, 0xA0, 320, 240, 17, 190, 0]


def test_a_context_that_is_named_leaves_the_other_alone(m111):
    m111("set", "--context", "b", "format=rgb565", "mirror=on")
    assert get(m111, "R155:1", "R58:1", "R32:0[1]") == [0x0300, 0x0200, 1]


def test_a_rate_within_vertical_blanking_keeps_the_row_time(m111):
    result = m111("set", "fps=15")
    assert get(m111, "R8:0", "R7:0") == [1074 - 520, 190]
    assert "row" not in result.stderr


def test_mt9v112_reaches_30_fps_with_shorter_rows_and_says_what_follows(v112):
    notes = v112("set", "fps=30").stderr
    hblank, vblank, rows_60, rows_50 = get(v112, "R7:0", "R8:0", "R87:2", "R88:2")
    assert (648 + hblank) * (488 + vblank) == 12e6 / 30
    assert (rows_60, rows_50) == (488 + vblank, (488 + vblank) * 30 / 25)
    assert "Exposure jumps" in notes and "ae_line_size" in notes
    assert "Exposure jumps" not in v112("set", "--context", "b", "fps=30").stderr


def test_the_rate_says_what_may_hold_it_lower(soc):
    assert "as low as 15 fps" in soc("set", "fps=25").stderr
    assert "holds the rate" in soc("set", "exposure=100ms").stderr
    assert "holds the rate" in soc("set", "fps=25").stderr


def test_readout_modes_take_the_blanking_of_table_6(m111):
    m111("set", "readout=full_power", "size=full")
    assert get(m111, "R33:0", "R7:0", "size") == [0, 388, "1280x1024"]
    m111("set", "--context", "b", "readout=low_power")
    assert get(m111, "R32:0", "R5:0", "size", context="b") == [0x070C, 190, "640x512"]


def test_low_power_without_skipping_gives_sxga_at_the_sheets_7_5_fps(m111):
    m111("set", "readout=low_power_unskipped", "size=full", "fps=7.5")
    assert get(m111, "R33:0", "R7:0", "size") == [0x0400, 114, "1280x1024"]
    assert get(m111, "fps") == pytest.approx([7.5], abs=0.005)


def test_a_size_writes_no_register_twice(m111):
    m111("set", "size=qvga", "zoom=2")
    sent = writes(m111("--trace", "set", "size=full"), "mt9m111")
    assert sorted(write[:2] for write in sent) == ["a5", "a6", "a7", "a8", "a9", "aa"]


@pytest.mark.parametrize("control, on_m111, on_v112", [
    ("format", "driver", "sibling"), ("sync_codes", "driver", "sibling"),
    ("flash", "driver", "sibling"), ("saturation", "sibling", "driver"),
    ("defect_correction", "sibling", "driver"), ("outputs", "datasheet", "datasheet"),
])
def test_a_control_is_no_surer_than_its_bits(m111, v112, control, on_m111, on_v112):
    assert [entry["source"] for board in (m111, v112)
            for entry in board.json("describe", control)["entries"]
            if entry["kind"] == "control"] == [on_m111, on_v112]


def test_an_undefined_saturation_code_gets_a_note(soc):
    assert "code 7" in soc("set", "R37:1[5:3]=7").stderr


def test_a_size_crops_evenly_and_keeps_the_zoom(m111):
    view = ["R166:1", "R169:1", "R165:1", "R168:1"]
    m111("set", "size=qvga")
    assert get(m111, *view) == [1280, 960, 0, 32]
    m111("set", "zoom=2")
    m111("set", "size=qqvga")
    assert get(m111, *view) == [640, 480, 320, 272]
    m111("set", "size=full")
    assert get(m111, "size", *view) == ["640x512", 1280, 1024, 0, 0]


def test_a_window_is_centred_and_leaves_both_contexts_legal(m111):
    m111("set", "window=640x480")
    assert get(m111, "R4:0", "R3:0", "R2:0", "R1:0", "size") == [640, 480, 350, 284, "320x240"]
    assert get(m111, "size", "zoom", context="b") == ["640x480", 1]
    assert "none broken" in m111("status").stdout
    m111("set", "window=full")
    assert get(m111, "window") == ["1280x1024+0+0"]


def test_mt9v112_zoom_shrinks_the_other_context(v112):
    assert "context B's size is now 320x240" in v112("set", "zoom=2").stderr
    assert get(v112, "R166:1", "R169:1", "R161:1", "R164:1") == [320, 240, 320, 240]


WORDS = {
    "flip=on": {"R32:0[0]": 1},
    "gain_green=8": {"R43:0": 0x1C0, "R46:0": 0x1C0},
    "gain_red=1.969": {"R45:0": 0x3F},
    "gain_blue=7.938": {"R44:0": 0xFF},
    "exposure_target=88": {"R46:2[7:0]": 88},
    "backlight=weighted": {"R6:1[3:2]": 3},
    "min_fps=5": {"R55:2[9:5]": 24},
    "flicker=auto": {"R6:1[7]": 1, "R91:2[0]": 0},
    "flicker=50": {"R91:2": 1},
    "flicker=60": {"R91:2": 3},
    "test_pattern=bars": {"R72:1": 7},
    "test_pattern=row_ramp": {"R72:1": 0, "R58:1[5:4]": 2},
    "flash=led": {"R200:2": 0x04},
    "flash=xenon": {"R200:2": 0x80},
    "outputs=off": {"R13:0": 0x18},
    "pixclk_edge=falling": {"R58:1[9]": 0},
    "sync_codes=on": {"R58:1[11]": 1},
    "gamma=0.45": {"R83:1": 12836, "R87:1": 57552},
    "gamma=1.0 range=full": {"R53:1": 0xFF00, "R83:1": 2308, "R87:1": 65241},
    "saturation=150%": {"R37:1[5:3]": 5},
    "sharpening=200%": {"R5:1[2:0]": 7},
    "effect=sepia": {"R226:1": 0x7002},
    "monochrome=on": {"R226:1": 0x7001},
    "lens_shading=on": {"R6:1[10]": 1},
    "defect_correction=on": {"R6:1[13]": 1},
}


def test_features_write_the_words_of_their_sources(soc):
    for settings, words in WORDS.items():
        soc("set", *settings.split())
        assert get(soc, *words) == list(words.values()), settings


def test_outputs_can_stay_driven_in_standby(m111, v112):
    m111("set", "standby_outputs=driven")
    v112("set", "standby_outputs=driven")
    assert get(m111, "R179:1[1]") + get(v112, "R13:0[6]") == [0, 1]


def test_mt9m111_wakes_its_colour_pipe_before_its_core(m111):
    m111("standby", "on", "--soft")
    assert get(m111, "R13:0[2]", "R179:1[0]") == [1, 1]
    result = m111("--trace", "standby", "off", "--soft")
    assert writes(result, "mt9m111") == ["b3 00 02", "0d 00 08"]


def test_mt9v112_halves_54_mhz_and_swaps_its_address(imagerctl):
    board = imagerctl.on("sim:mt9v112", "--clock", "54MHz")
    assert "at most 27 MHz" in board("status", status=None).stdout
    assert "0x48" in board("set", "clock_divider=2", "address_swap=on").stderr
    assert get(board, "R13:0", "row_time") == [0x1408, pytest.approx(851 / 13.5e6)]
    assert "at most 27 MHz" in board("set", "clock_divider=1", status=2).stderr


@pytest.mark.parametrize("preset, words", [
    ("sequencer_preview", [0, 4]), ("sequencer_snapshot", [0x7F, 4]),
    ("sequencer_flash_snapshot", [0, 1]), ("sequencer_video", [0, 3]),
])
def test_sequencer_programs_are_presets_marked_unverified(m111, preset, words):
    assert "R0xCB:2" in m111("run", preset).stdout
    assert get(m111, "R210:2", "R204:2") == words
    assert "unverified" in m111("describe", preset).stdout


@pytest.mark.parametrize("sensor, name, bad, nearest", [
    ("mt9m111", "R5:0", 201, 202), ("mt9m111", "R7:0", 113, 114), ("mt9m111", "R6:0", 4, 5),
    ("mt9m111", "R8:0", 4, 5), ("mt9m111", "R2:0", 38, 1316), ("mt9m111", "R1:0", 26, 1048),
    ("mt9m111", "R161:1", 1282, 1280), ("mt9v112", "R164:1", 482, 480),
    ("mt9v112", "R7:0", 131, 132), ("mt9v112", "R6:0", 5, 6), ("mt9v112", "R34:0", 7, 13),
])
def test_a_limit_is_refused_with_the_nearest_legal_value(imagerctl, sensor, name, bad, nearest):
    board = imagerctl.on(f"sim:{sensor}")
    before = get(board, name)
    assert f"nearest legal value is {nearest}" in board("set", f"{name}={bad}", status=2).stderr
    assert get(board, name) == before


@pytest.mark.parametrize("clock, words", [
    ("55MHz", "at most 54 MHz"), ("1MHz", "at least 2 MHz"), ("3.9MHz", "slower than 400 kHz")])
def test_status_lists_a_clock_out_of_range(m111, clock, words):
    assert words in m111("--clock", clock, "status", status=None).stdout


def test_light_follows_exposure_and_gain_until_auto_exposure_returns(soc):
    usual = picture(soc).mean()
    shutter = get(soc, "shutter_width")
    dim = picture(soc, "exposure=2ms").mean()
    assert dim < picture(soc, "gain=4").mean() < usual * 0.9
    soc("set", "exposure=1ms", "gain=1")
    assert picture(soc, "auto_exposure=on").mean() < usual * 0.9
    assert picture(soc, skip=4).mean() == pytest.approx(usual, rel=0.01)
    assert get(soc, "shutter_width") == shutter


def test_auto_white_balance_brings_red_back(soc):
    usual = picture(soc)[..., 0].mean()
    assert picture(soc, "gain_red=2")[..., 0].mean() > usual * 1.1
    balanced = picture(soc, "auto_white_balance=on", skip=2)[..., 0].mean()
    assert balanced == pytest.approx(usual, abs=0.1)  # frames differ by their noise


def test_pan_window_and_mirror_move_the_picture(v112):
    whole = picture(v112, "size=vga")
    assert abs(picture(v112, "mirror=on")[:, ::-1] - whole).mean() < 4
    panned = picture(v112, "mirror=off", "size=qvga", "zoom=2", "pan=320,0")
    assert abs(panned - whole[:240, 320:]).mean() < 4
    windowed = picture(v112, "window=320x240+0+240", skip=4)  # shorter rows need a new exposure
    assert abs(windowed - whole[240:, :320]).mean() < 4


def test_effects_and_patterns_appear(soc):
    usual = picture(soc)
    assert numpy.ptp(picture(soc, "monochrome=on"), axis=2).max() <= 2
    assert abs(255 - picture(soc, "effect=negative") - usual).mean() < 4
    bars = picture(soc, "effect=none", "test_pattern=bars")
    assert (bars == bars[0]).all() and numpy.ptp(bars[0], axis=1).max() > 150
    ramp = picture(soc, "test_pattern=row_ramp")
    assert (ramp == ramp[:, :1]).all() and numpy.ptp(ramp) > 150
