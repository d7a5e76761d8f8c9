"""The MT9D011's controls, rules and presets. Expected values are the data sheet's."""

from fractions import Fraction

import numpy
import pytest

from support import chart
from support.wire import transfers, writes

CLOCK = 36e6


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9d011")


def get(board, *names):
    values = board.json("get", *names)["values"]
    return [values[name] for name in names]


def shoot(board, *settings):
    if settings:
        board("set", *settings)
    board("snapshot", "-o", "a.png", "--develop", "none")
    return chart.load(board.directory / "a.png")


def test_context_b_has_the_sheets_timing(board):
    assert get(board, "width", "height", "longest_shutter_delay") == [1600, 1200, 1487]
    assert get(board, "row_time", "frame_time", "exposure") == pytest.approx(
        [1948 / CLOCK, 2399936 / CLOCK, 2399676 / CLOCK], rel=1e-8)
    assert "none broken" in board("status").stdout


def test_context_a_has_the_sheets_timing_once_the_exposure_fits(board):
    assert "holds the rate" in board("set", "fps=30", "--context", "a").stderr
    board("context", "a")
    board("set", "exposure=10ms")
    assert get(board, "width", "height") == [800, 600]
    assert get(board, "row_time", "frame_time") == pytest.approx(
        [1948 / CLOCK, 1199968 / CLOCK], rel=1e-8)


@pytest.mark.parametrize("settings, registers", [
    ("exposure=10ms gain=2.5", {"R0x09": 185, "R0x2B": 0xA8, "R0x2E": 0xA8}),
    ("fps=5", {"R0x05": 348, "R0x06": 2496}),
    ("fps=15.5", {"R0x05": 318, "R0x06": 11}),
    *((f"gain={gain}", {"R0x2C": code}) for gain, code in [
        (1, 0x20), (1.969, 0x3F), (2, 0xA0), (7.938, 0xFF), (8, 0x1C0), (15.875, 0x1FF),
        (16, 0x3C0)]),
    ("gain_red=2 gain=1.5 gain_green=8",
     {"R0x2B": 0x1C0, "R0x2C": 0x30, "R0x2D": 0xA0, "R0x2E": 0x1C0}),
    ("size=svga", {"R0x20": 0x90, "R0x01": 28, "R0x02": 60, "R0x03": 1200, "R0x04": 1600}),
    ("size=vga", {"R0x20": 0x90, "R0x01": 148, "R0x02": 220, "R0x03": 960, "R0x04": 1280}),
    ("size=qqvga", {"R0x20": 0xD8, "R0x04": 1280, "R0x05": 348}),
    ("size=100x75", {"R0x20": 0xFC, "R0x04": 1600, "R0x05": 373}),
    ("size=1632x1216", {"R0x20": 0, "R0x01": 20, "R0x02": 52}),
    ("size=svga binning=on", {"R0x20": 0x8000, "R0x04": 1600, "R0x05": 470}),
    ("size=1608x1208 border=on", {"R0x20": 0x300, "R0x03": 1200, "R0x04": 1600}),
    ("size=vga format=bggr10", {"R0x01": 149, "R0x02": 220}),
    ("window=640x480", {"R0x01": 388, "R0x02": 540, "R0x03": 480, "R0x04": 640}),
    ("window=100x100+8+4", {"R0x01": 32, "R0x02": 68, "R0x05": 373, "R0x07": 194}),
    ("zoom=2", {"R0x20": 0x2000, "R0x01": 328, "R0x02": 460, "R0x04": 1600}),
    ("pan=100,50 zoom=4", {"R0x20": 0x2800, "R0x01": 78, "R0x02": 160}),
    ("skip=4 binning=on", {"R0x20": 0x80B4, "R0x05": 731}),
    ("skip=4 binning=on adcs=1", {"R0x20": 0x84B4, "R0x05": 348}),
    ("zoom=2 window=800x600", {"R0x01": 476, "R0x02": 660}),
    ("readout=low_power", {"R0x20": 0x400}),
    ("pixel_clock=12MHz pixclk_edge=falling", {"R0x0A": 0x103}),
    ("mirror=on", {"R0x20": 2}),
    ("flip=on border=hidden", {"R0x20": 0x101}),
    ("dark_rows_shown=4 dark_columns_shown=36", {"R0x22[10:9]": 3, "R0x22[7]": 1,
                                                 "R0x22[2:0]": 3}),
    ("shutter_delay_time=10us extra_delay_time=100us", {"R0x0C": 360, "R0x0B": 3600}),
    ("outputs=off standby_outputs=driven", {"R0x0D": 0x50}),
    ("line_valid=continuous", {"R0x25": 0x4000}),
    ("line_valid=xor", {"R0x25": 0x8000}),
    ("frame_valid_rise=10 frame_valid_fall=6", {"R0x1F": 0x8589}),
    ("flash=xenon flash_repeat=off xenon_time=1ms", {"R0x23": 0x2423}),
    ("global_delay=555us global_exposure=398.83ms", {"R0xC1": 0, "R0xC2": 0xDB11}),
    ("strobe_start=64ms strobe_end=128ms", {"R0xC3": 9000, "R0xC4": 18000}),
    ("flash_start=6.4ms flash_end=12.8ms", {"R0xC5": 900, "R0xC6": 1800}),
    ("global_end=pin", {"R0xC0": 3, "R0xC5": 0, "R0xC6": 0}),
    ("anti_eclipse=on", {"R0x38": 0x0826}),
    ("row_noise_correction=off", {"R0x30[10]": 0}),
    ("reference_low=610.5mV reference_high=2.109V", {"R0x41[7:0]": 0xF0}),
    ("vrefd=888mV", {"R0x41[7:0]": 0xB7}),
    ("offset_range=0.5V offset_voltage_red=-100mV", {"R0x5A[1:0]": 3, "R0x63": 0x133}),
    ("analog_inputs=stream", {"R0xE3": 0xC000}),
])
def test_controls_write_the_sheets_values(board, settings, registers):
    board("set", *settings.split())
    assert dict(zip(registers, get(board, *registers))) == registers
    assert "none broken" in board("status").stdout


def test_voltages_follow_the_sheets_equations(board):
    assert get(board, "reference_high", "reference_low", "vrefd") == pytest.approx(
        [1.998, 0.999, 0.999])
    assert get(board, "R0xE2", "R0xE1", "R0xE0") == [0, 511, 1022]
    assert get(board, "ain1", "ain2", "ain3") == pytest.approx([0, 0.4995, 0.999])


@pytest.mark.parametrize("binning, adcs, sampling, row", [
    ("off", 2, 286, 473), ("off", 1, 162, 244), ("on", 2, 470, 931), ("on", 1, 254, 473)])
def test_blanking_rises_to_tables_9_and_10(board, binning, adcs, sampling, row):
    board("set", "hblank_b=0", "--force")
    board("set", f"binning={binning}", f"adcs={adcs}")
    assert get(board, "hblank_b") == [sampling]
    board("set", "size=64x48")
    assert get(board, "hblank_b") == [row - 64]


def test_zooming_out_brings_the_whole_picture_back(board):
    board("set", "zoom=8", "pan=1400,0")
    board("set", "zoom=1")
    assert get(board, "window") == ["1600x1200+0+0"]


def test_the_led_flash_restarts_the_frame(board):
    assert writes(board("--trace", "set", "flash=led")) == ["23 07 08", "0d 00 02"]


def test_a_global_reset_starts_in_its_own_register(board):
    assert writes(board("--trace", "run", "global_reset")) == ["c0 80 00"]


def test_the_pll_powers_up_in_the_sheets_order_and_is_bypassed_first(imagerctl):
    board = imagerctl.on("sim:mt9d011", "--clock", "12MHz", "--trace")
    actions = board.json("-n", "set", "master_clock=36MHz")["actions"]
    assert actions[-2]["seconds"] > 150e-6
    assert writes(board("set", "master_clock=36MHz")) == [
        "66 12 00", "67 05 02", "65 a0 00", "65 20 00"]
    assert writes(board("set", "master_clock=40MHz")) == [
        "65 a0 00", "65 e0 00", "66 28 02", "67 05 01", "65 a0 00", "65 20 00"]
    assert writes(board("standby", "on")) == ["65 a0 00", "0d 00 04"]
    assert writes(board("standby", "off")) == ["0d 00 00", "65 20 00"]
    board("set", "master_clock=12MHz")
    assert get(board, "R0x65", "master_clock") == [0xE000, 12e6]


@pytest.mark.parametrize("clkin, wanted", [
    (13, "36"), (4, "37.1"), (27, "40"), (40, "36"), (19, "38.4"), (24, "39.9"), (33, "36.5")])
def test_no_legal_pll_setting_is_closer(imagerctl, clkin, wanted):
    legal = [Fraction(clkin * m, 2 * n * p) for n in range(1, 65) if 2 * n <= clkin <= 16 * n
             for m in range(16, 256) if 110 * n <= clkin * m <= 220 * n
             for p in range(1, 129) if 72 * n * p <= clkin * m <= 80 * n * p]
    board = imagerctl.on("sim:mt9d011", "--clock", f"{clkin}MHz")
    board("set", f"master_clock={wanted}MHz")
    reached = get(board, "master_clock")[0] / 1e6
    assert abs(reached - float(wanted)) == pytest.approx(
        float(min(abs(each - Fraction(wanted)) for each in legal)), abs=1e-6)
    assert clkin != 13 or round(reached, 3) == 36.111


PLL = "pll_m=18 pll_n=2 pll_p_value=2 pll_power_down=0"


@pytest.mark.parametrize("settings, words", [
    ("hblank_b=285", "is 286"), ("hblank_a=161", "is 162"), ("R0x20[15]=1", "is 470"),
    ("window_width=130", "is 179"), ("vblank_b=10", "is 11"), ("shutter_delay=1488", "is 1487"),
    ("window_width=16", "is 17"), ("window_height=1217", "is 1216"),
    ("column_start=89", "is 88"), ("row_start=57", "is 56"), ("pixclk_delay=8", "is 7"),
    ("hblank_b=470 R0x20[15]=1 column_start=61", "is 60"),
    ("hblank_b=470 R0x20[15]=1 row_start=31", "is 32"),
    ("hblank_b=470 R0x20[15]=1 window_width=1599", "is 1600"),
    ("binning=on zoom=8", "divides by 4"), ("binning=on skip=16", "16x skip"),
    ("R0x1F=0x008A", "is 9"), ("window_height=100 R0x1F=0xB200", "is 49"),
    ("R0xC1=0 R0xC2=0xDB12", "is 56081"), ("R0xC1=178 R0xC2=0xDB11", "is 55981"),
    ("R0xC3=9 R0xC4=8", "is 9"), ("R0xC5=9 R0xC6=8", "is 9"),
    ("R0xC0=1", "STROBE needs"), ("R0xC0=3", "both FLASH times"),
    (f"{PLL} pll_m=15", "is 16"), (f"{PLL} pll_n=1", "is 16MHz"), (f"{PLL} pll_m=19", "is 220MHz"),
    (f"{PLL} pll_p_value=1", "is 40MHz"), ("pll_bypass=0", "powered down"),
    (f"{PLL} pll_bypass=0 reset.standby=1", "standby stops"),
    ("master_clock=20MHz", "36 to 40 MHz"), ("fps=200", "to 15.762"), ("gain=0", "1 to 31.75"),
    ("zoom=3", "1 to 16"), ("size=2000x100", "17 to 1632"),
])
def test_what_breaks_a_limit_is_refused_with_the_way_on(board, settings, words):
    result = board("--trace", "set", *settings.split(), status=2)
    assert words in result.stderr
    assert writes(result) == []


@pytest.mark.parametrize("settings, words", [
    ("R0x2D=0x0620", "Digital gain"), ("column_start=4", "black pixels"),
    ("flash=xenon exposure=1ms", "evenly"), ("exposure=200ms", "holds the rate"),
    ("fps=15.5", "shorter rows"), ("shutter_delay=1487", "too long for one context")])
def test_what_is_unwise_gets_a_note(board, settings, words):
    assert words in board("set", *settings.split()).stderr


def test_status_tells_how_fast_table_18_lets_the_bus_run_on_a_slow_clock(board):
    assert "250kHz" in board("--clock", "4MHz", "status", status=None).stdout
    assert "none broken" in board("--clock", "6.4MHz", "status").stdout


def test_a_global_reset_warns_of_the_rolling_shutters_flash(board):
    assert "extra" not in board("run", "global_reset").stderr
    board("set", "flash=led")
    assert "extra" in board("run", "global_reset").stderr


def test_status_tells_of_a_clock_beyond_table_15(board):
    assert "4 to 40 MHz" in board("--clock", "48MHz", "status", status=None).stdout


def test_two_sensors_get_an_address_each_and_the_tool_follows_the_one_that_moves(imagerctl):
    pair = imagerctl.on("sim:mt9d011,mt9d011")
    assert writes(pair("--trace", "run", "two_sensors", status=2)) == []
    result = pair("--standby-gpio", "gpiochip0:27", "--trace", "run", "two_sensors")
    assert writes(result) == ["0d 04 00"]
    assert transfers(result)[-1].address == 0x48
    assert "now answers at 0x48" in result.stderr
    assert sorted(each["address"] for each in pair.json("probe")["devices"]) == [0x48, 0x5D]
    pair("-a", "0x48", "set", "gain=2")
    assert [pair("-a", address, "get", "gain").stdout for address in ("0x48", "0x5d")] == [
        "2\n", "1\n"]


def test_exposure_and_gains_scale_the_light(board):
    def grey(*settings):
        return chart.patch_colours(shoot(board, *settings))[0]

    dim = grey("skip=4", "exposure=10ms")
    bright = grey("exposure=20ms")
    assert (bright > dim + 10).all()
    numpy.testing.assert_allclose(grey("exposure=10ms", "gain=2"), bright, atol=3)
    numpy.testing.assert_allclose(grey("gain_red=1"), [dim[0], *bright[1:]], atol=3)


def test_mirror_window_zoom_and_pan_move_the_picture(board):
    def assert_same(pixels, expected):
        assert numpy.abs(pixels - expected).mean() < 4

    whole = shoot(board, "skip=4", "exposure=60ms")
    assert_same(shoot(board, "mirror=on", "flip=on"), whole[::-1, ::-1])
    assert_same(shoot(board, "mirror=off", "flip=off", "zoom=2"), whole[75:225, 100:300])
    assert_same(shoot(board, "pan=800,600"), whole[150:, 200:])
    assert_same(shoot(board, "zoom=1", "window=800x600+0+600", "exposure=60ms"), whole[150:, :200])


@pytest.mark.parametrize("control", ["outputs", "standby_outputs", "global_end"])
def test_a_control_is_as_sure_as_its_own_bits_whatever_shares_their_register(imagerctl, control):
    text = imagerctl("--sensor", "mt9d011", "describe", control).stdout
    assert "from the data sheet" in text and "context_control" not in text
