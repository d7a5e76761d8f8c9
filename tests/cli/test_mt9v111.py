"""The MT9V111's controls, rules and presets, against the figures of its data sheet."""

import itertools

import numpy
import pytest

from support import chart
from support.wire import writes

DECIMATOR = [f"R{number}:ifp" for number in range(165, 171)]
GAMMA = [f"R{number}:ifp" for number in range(83, 88)]
TABLE_18 = {
    "0.45": [12836, 23876, 39039, 49326, 57552], "0.5": [10781, 21563, 37495, 48553, 57551],
    "0.55": [8984, 19508, 35952, 47780, 57549], "0.6": [7700, 17709, 34409, 47008, 57548],
    "0.7": [5389, 14627, 31581, 45207, 57545], "1.0": [2052, 8208, 24640, 41088, 57536],
}
TABLE_19 = {
    "0.45": [14377, 26957, 44432, 56005, 65260], "0.5": [12321, 24643, 42631, 54976, 65259],
    "0.55": [10267, 22331, 40831, 54202, 65257], "0.6": [8726, 20276, 39031, 53173, 65255],
    "0.7": [6159, 16680, 35945, 51371, 65252], "1.0": [2308, 9234, 27720, 46481, 65241],
}


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v111")


@pytest.fixture
def fast_board(imagerctl):
    return imagerctl.on("sim:mt9v111", "--clock", "27MHz")


def values(board, *names):
    found = board.json("get", *names)["values"]
    return [found[name] for name in names]


def shown(board, *names):
    return board("get", *names).stdout.split()


def picture(board, *options):
    board("snapshot", "-o", "a.png", *options)
    return chart.load(board.directory / "a.png")


def test_the_reset_state_has_table_12s_timing_and_breaks_no_rule(board):
    times = values(board, "row_time", "frame_time", "exposure")
    assert [time * 12e6 for time in times] == pytest.approx([1598, 787814, 396190])
    assert shown(board, "size", "gamma", "range", "min_fps") == ["640x480", "0.6", "limited", "5"]
    assert "none broken" in board("status").stdout


@pytest.mark.parametrize("preset, clock, fps, core, ifp", [
    ("vga_15fps", "12MHz", 15.081, {5: 46, 7: 0x3002, 33: 58369, 47: 63414},
     {51: 5137, 56: 2168, 57: 290, 59: 1068, 62: 4095, 64: 7696, 65: 5143, 66: 4627, 67: 4370,
      68: 28944, 69: 29811}),
    ("vga_30fps", "27MHz", 30.296, {5: 132, 6: 10, 7: 0x3002, 33: 58369},
     {51: 5137, 57: 290, 59: 1068, 62: 4095, 89: 504, 90: 605, 92: 8222, 93: 10021, 100: 4477}),
])
def test_presets_write_tables_14_and_15(imagerctl, preset, clock, fps, core, ifp):
    board = imagerctl.on("sim:mt9v111", "--clock", clock)
    assert writes(board("--trace", "run", preset), "mt9v111") == [
        f"{address:02x} {word >> 8:02x} {word & 255:02x}"
        for address, word in [*core.items(), *ifp.items()]]
    assert values(board, *(f"R{n}:core" for n in core), *(f"R{n}:ifp" for n in ifp)) == [
        *core.values(), *ifp.values()]
    assert values(board, "fps") == pytest.approx([fps], abs=0.0005)
    assert "none broken" in board("status").stdout


@pytest.mark.parametrize("settings, column", [
    (["size=cif"], [26, 586, 352, 0, 480, 288]),
    (["zoom=2", "size=qvga"], [160, 320, 320, 120, 240, 240]),
    (["size=qvga", "zoom=2", "pan=160,120"], [160, 320, 320, 120, 240, 240]),
    (["size=320X240"], [0, 640, 320, 0, 480, 240]),
    (["size=qqvga", "zoom=4", "pan=480,0"], [480, 160, 160, 0, 120, 120]),
])
def test_table_17_comes_out_in_one_frozen_batch(board, settings, column):
    sent = writes(board("--trace", "set", *settings), "mt9v111")
    frozen = [byte >> 7 for write in sent for byte in bytes.fromhex(write)[1::2]]
    assert frozen == [1] * (len(frozen) - 1) + [0]
    assert values(board, *DECIMATOR) == column


def test_a_size_does_not_depend_on_the_sizes_before_it(board):
    for size in ("640x360", "10x70", "1x1", "639x7", "cif"):
        board("set", f"size={size}")
        assert values(board, "zoom") == [1]
    assert values(board, *DECIMATOR) == [26, 586, 352, 0, 480, 288]


def test_a_size_keeps_the_zoom_where_it_can(board):
    board("set", "size=qvga", "zoom=2")
    board("set", "size=qqvga")
    assert values(board, *DECIMATOR) == [160, 320, 160, 120, 240, 120]
    board("set", "size=vga")
    assert values(board, *DECIMATOR) == [0, 640, 640, 0, 480, 480]


def test_a_window_is_centred_shrinks_the_size_and_reaches_table_1s_90_fps(fast_board):
    assert "Table 8" in fast_board("set", "window=320x240", "fps=90", "exposure=5ms").stderr
    assert values(fast_board, "R2:core", "R8:core", "R4:core", "R3:core") == [178, 126, 327, 247]
    assert values(fast_board, *DECIMATOR) == [0, 320, 320, 0, 240, 240]
    assert values(fast_board, "fps") == pytest.approx([90], abs=0.2)


@pytest.mark.parametrize("gain, code", [
    (1, 0x020), (1.969, 0x03F), (2, 0x0A0), (7.938, 0x0FF), (8, 0x1C0), (15.875, 0x1FF)])
def test_gain_uses_the_recommended_codes(board, gain, code):
    board("set", f"gain={gain}")
    assert values(board, "R43:core", "R44:core", "R45:core", "R46:core") == [code] * 4


def test_a_manual_exposure_stops_all_three_loops_and_says_so(board):
    notes = board("set", f"exposure={(100 * 1598 - 2 * 57 - 2 * 30) / 12}us").stderr
    for loop in ("auto_exposure", "auto_white_balance", "flicker"):
        assert f"{loop} is now off" in notes
    assert values(board, "R9:core", "R12:core", "R6:ifp", "R8:ifp") == [100, 30, 0x300C, 0xC000]


def test_a_long_exposure_stretches_the_frame_as_table_13_says(board):
    assert "holds the rate" in board("set", f"exposure={(999 * 1598 - 114) / 12}us").stderr
    assert values(board, "frame_time") == pytest.approx([1000 * 1598 / 12e6])
    assert "holds the rate" in board("set", "fps=15").stderr


def test_fps_keeps_the_row_until_vertical_blanking_is_used_up(board):
    assert "lower the rate to 5" in board("set", "fps=10").stderr
    assert values(board, "R5:core", "R6:core") == [38, 262]
    assert "shorter rows" in board("set", "fps=15.84").stderr
    assert values(board, "R5:core", "R6:core") == [9, 3]


@pytest.mark.parametrize("setting", ["fps=30", "exposure=10ms"])
def test_timing_controls_mend_the_sampling_bit_above_13_5_mhz(fast_board, setting):
    assert "R7[4]" in fast_board("status").stdout
    fast_board("set", "mirror=on")
    assert "slow_sampling is now 0" in fast_board("set", setting).stderr
    assert values(fast_board, "R7:core") == [0x3002]
    assert "nearest legal value is 0" in fast_board("set", "R7:core[4]=1", status=2).stderr


def test_the_exposure_counts_in_steps_of_four_clocks_on_a_fast_clock(fast_board):
    fast_board("set", f"exposure={(200 * 1598 - 4 * 57 - 4 * 10) / 27}us")
    assert values(fast_board, "R9:core", "R12:core") == [200, 10]


@pytest.mark.parametrize("gamma", TABLE_18)
def test_gamma_follows_the_range(board, gamma):
    board("set", f"gamma={gamma}")
    assert values(board, *GAMMA) == TABLE_18[gamma]
    board("set", "range=full")
    assert values(board, "R52:ifp", "R53:ifp", *GAMMA) == [0, 65281, *TABLE_19[gamma]]
    assert shown(board, "gamma", "range") == [gamma, "full"]
    board("set", "range=limited")
    assert values(board, "R52:ifp", "R53:ifp", *GAMMA) == [16, 61456, *TABLE_18[gamma]]


def test_gamma_and_range_go_in_either_order(board):
    board("set", "gamma=0.45", "range=full")
    assert values(board, *GAMMA) == TABLE_19["0.45"]


def test_a_range_leaves_the_users_own_curve_alone(board):
    board("set", "R85:ifp=0x8000")
    assert "does not follow" in board("set", "range=full").stderr
    assert values(board, *GAMMA) == [7700, 17966, 0x8000, 47008, 57548]


@pytest.mark.parametrize("setting, words", {
    "mirror=on": {"R32:core": 0x5000, "R8:ifp": 0xC801},
    "flip=on": {"R32:core": 0x9000, "R8:ifp": 0xC802},
    "fixed_zoom=on": {"R30:core": 1},
    "fixed_zoom_pan=0,240": {"R18:core": 18, "R19:core": 246},
    "min_fps=30": {"R55:ifp": 4 << 5},
    "min_fps=15": {"R55:ifp": 8 << 5},
    "min_fps=7.5": {"R55:ifp": 16 << 5},
    "flicker=50": {"R91:ifp": 1},
    "flicker=60": {"R91:ifp": 3},
    "gain_red=2": {"R45:core": 0xA0, "R44:core": 0x20},
    "gain_green=2": {"R43:core": 0xA0, "R46:core": 0xA0, "R45:core": 0x20},
    "gain_blue=8": {"R44:core": 0x1C0, "R45:core": 0x20},
    "digital_gain=2": {"R98:ifp": 0x1020},
    "exposure_target=120": {"R46:ifp": 0x1078},
    "exposure_speed=0": {"R47:ifp": 0x7C},
    "backlight=off": {"R6:ifp": 0x7002},
    "backlight=centre": {"R6:ifp": 0x7006},
    "exposure_window=400x200+40+20": {"R38:ifp": 0x6E0A, "R39:ifp": 0x6E0A},
    "backlight_window=160x120+240+180": {"R43:ifp": 0x643C, "R44:ifp": 0x965A},
    "white_balance_window=128x96+64+64": {"R45:ifp": 0x5231},
    "white_balance_speed=7": {"R37:ifp": 0x4504},
    "white_balance_tint=5,9": {"R33:ifp": 0x0509},
    "white_balance_limits=16,96": {"R36:ifp": 0x6010},
    "saturation=37.5%": {"R37:ifp": 0x5D14},
    "saturation=150%": {"R37:ifp": 0x6D14},
    "saturation=0%": {"R37:ifp": 0x7514},
    "sharpening=200%": {"R5:ifp": 0xF},
    "monochrome=on": {"R8:ifp": 0xC820},
    "effect=mono": {"R8:ifp": 0xC820},
    "lens_shading=on": {"R8:ifp": 0xC900},
    "defect_correction=off": {"R6:ifp": 0x500E},
    "test_pattern=bars": {"R72:ifp": 7},
    "test_pattern=column_ramp": {"R58:ifp": 0x08},
    "test_pattern=row_ramp": {"R58:ifp": 0x10},
    "test_pattern=frame_ramp": {"R58:ifp": 0x18},
    "flash=led": {"R152:ifp": 0x0510},
    "sync_codes=on": {"R6:ifp": 0x708E},
    "pixclk_edge=falling": {"R8:ifp": 0xCA00},
}.items())
def test_a_feature_writes_the_sheets_bits_and_reads_back(board, setting, words):
    board("set", setting)
    assert values(board, *words) == list(words.values())
    name, value = setting.split("=")
    assert shown(board, name) == [value]


def test_a_xenon_flash_is_armed_after_its_length_is_set(board):
    result = board("--trace", "set", "flash=xenon", "xenon_time=1.024ms")
    assert writes(result, "mt9v111")[-1] == "98 24 18"


def test_smooth_rgb565_clears_appendix_bs_two_bits(board):
    board("run", "smooth_rgb565")
    assert values(board, "R6:ifp", "R5:ifp", "R8:ifp") == [0x600E, 3, 0xD800]


def test_mirror_replaces_table_9s_recipe_and_half_a_recipe_is_warned_of(board):
    assert "Bayer phase" in board("set", "R32:core[14]=1").stderr
    assert "Bayer phase" not in board("set", "R32:core=0xD0A0").stderr
    assert shown(board, "mirror", "flip") == ["on", "on"]
    board("set", "mirror=on", "flip=on")
    assert values(board, "R32:core", "R8:ifp") == [0xD000, 0xC803]


@pytest.mark.parametrize("setting, nearest", [
    ("R5:core=8", 9), ("R4:core=8", 9), ("R3:core=7", 8), ("R8:core=3", 4), ("R2:core=21", 667),
    ("R8:core=9", 495), ("R167:ifp=641", 640), ("R170:ifp=0", 1), ("R165:ifp=1", 640),
    ("R168:ifp=1", 480), ("R37:ifp[13:11]=7", 6), ("R36:ifp=0x1020", 16),
])
def test_a_limit_is_refused_with_the_nearest_legal_value(board, setting, nearest):
    result = board("--trace", "set", setting, status=2)
    assert f"nearest legal value is {nearest}\n" in result.stderr
    assert writes(result, "mt9v111") == []
    board("--force", "set", setting)
    assert "none broken" not in board("status").stdout


@pytest.mark.parametrize("setting, advice", [("R6:core=2", "Table 9"), ("min_fps=30", "Table 16")])
def test_a_recommendation_only_warns(board, setting, advice):
    assert advice in board("set", setting).stderr


def test_status_tells_of_a_clock_above_27_mhz(board):
    assert "27 MHz at most" in board("--clock", "28MHz", "status").stdout


@pytest.mark.parametrize("setting, reach", [
    ("fps=200", "to 15.838"), ("gain=0", "1 to 15.875"), ("zoom=2", "1 to 1"),
    ("size=0x0", "1 to 640"), ("size=640x481", "1 to 480"), ("pan=2,0", "0 to 0"),
    ("exposure=1s", "to 545.31ms"), ("window=640x480+2+0", "0 to 0"), ("gamma=0.8", "0.45"),
])
def test_what_is_out_of_reach_is_refused_with_the_range(board, setting, reach):
    result = board("--trace", "set", setting, status=2)
    assert reach in result.stderr and writes(result, "mt9v111") == []


def test_waking_waits_out_three_frames(board):
    wired = ("--standby-gpio", "standby")
    board(*wired, "standby", "on")
    waits = [action.get("seconds", 0) for action in board.json(*wired, "standby", "off")["actions"]]
    assert max(waits) == pytest.approx(3 * 787814 / 12e6)


def test_exposure_and_gain_make_up_for_each_other(board):
    normal = picture(board)
    assert picture(board, "--set", "exposure=8.254ms").mean() < 0.7 * normal.mean()
    chart.assert_shows_chart(picture(board, "--set", "gain=4"))


def test_the_loops_leave_the_reset_state_alone_and_come_back_to_it(board):
    owned = ("R9:core", "R12:core", "R43:core", "R44:core", "R45:core", "R46:core")
    picture(board)
    assert values(board, *owned) == [248, 0, 32, 32, 32, 32]
    board("set", "exposure=1ms", "gain=2", "gain_red=6")
    board("set", "auto_exposure=on", "auto_white_balance=on")
    chart.assert_shows_chart(picture(board))
    assert values(board, *owned) == [248, 0, 32, 32, 32, 32]


def test_auto_exposure_follows_its_target(board):
    assert picture(board).mean() > 1.2 * picture(board, "--set", "exposure_target=50").mean()


@pytest.mark.parametrize("settings, left, top", [
    (["size=qvga", "zoom=2"], 160, 120), (["size=qvga", "zoom=2", "pan=320,240"], 320, 240),
    (["window=320x240+0+240"], 0, 240),
    (["size=qvga", "fixed_zoom=on", "fixed_zoom_pan=40,200"], 40, 200),
])
def test_zoom_pan_and_window_show_that_part_of_the_scene(board, settings, left, top):
    whole = picture(board)
    board("set", *settings)
    assert numpy.abs(picture(board) - whole[top:top + 240, left:left + 320]).mean() < 3


def test_mirror_and_flip_turn_the_picture(board):
    chart.assert_shows_chart(picture(board, "--set", "mirror=on")[:, ::-1])
    chart.assert_shows_chart(picture(board, "--set", "flip=on")[::-1, ::-1])


def test_monochrome_and_test_patterns_appear(board):
    bars = picture(board, "--set", "test_pattern=bars")
    assert [tuple(colour) for colour in bars[240, 40::80] > 128] == chart.PATCHES
    ramps = [picture(board, "--set", f"test_pattern={way}_ramp") for way in ("column", "row")]
    for (axis, ramp), along in itertools.product(enumerate(ramps), (0, 1)):
        assert (numpy.ptp(ramp, axis=along).max() > 100) == (along != axis)
    grey = picture(board, "--set", "test_pattern=off", "--set", "monochrome=on")
    assert numpy.ptp(grey, axis=2).max() <= 2 < grey.std()
