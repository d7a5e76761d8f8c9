"""get, set, dump and context. Literal bytes and values are the data sheets'."""

import os
import pty

import pytest

from support.wire import SENSORS, writes


@pytest.mark.parametrize("sensor", SENSORS)
def test_a_word_goes_high_byte_first(imagerctl, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    assert writes(board("--trace", "set", "shutter_width=0x284"), sensor) == ["09 02 84"]
    assert board("get", "shutter_width").stdout == "0x0284\n"


@pytest.mark.parametrize(
    "sensor, name, value",
    [
        ("mt9m111", "R5:0", "0x0184"),
        ("mt9m111", "r0x05:0", "0x0184"),
        ("mt9m111", "0x005", "0x0184"),
        ("mt9m111", "HBLANK_B", "0x0184"),
        ("mt9m111", "hblank", "0x00BE"),
        ("mt9m111", "R240", "0x0000"),
        ("mt9m111", "R58:1[9]", "1"),
        ("mt9v111", "R46:ifp[7:0]", "100"),
        ("mt9v111", "0x105", "0x000B"),
        ("mt9v111", "operating_mode.ae_enable", "1"),
        ("mt9v111", "ae_enable", "1"),
        ("mt9v111", "R54:core", "0x823A"),
        ("mt9d011", "Reg0x0D[10]", "0"),
        ("mt9d011", "0xF2", "0x000B"),
    ],
)
def test_every_name_form(imagerctl, sensor, name, value):
    assert imagerctl.on(f"sim:{sensor}")("get", name).stdout == value + "\n"


def test_get_json_has_names_as_typed_and_numbers_as_numbers(imagerctl):
    result = imagerctl.on("sim:mt9v111").json("get", "r9:CORE", "ae_enable")
    assert result["schema"] == 1 and result["values"] == {"r9:CORE": 248, "ae_enable": 1}


def test_page_option_settles_an_address(imagerctl):
    assert imagerctl.on("sim:mt9v111")("get", "--page", "core", "R9").stdout == "0x00F8\n"


@pytest.mark.parametrize(
    "operand, reason",
    [
        ("shuter_width=1", "shutter_width"),
        ("ae_enable=2", "0 to 1"),
        ("R9:core=0x10000", "4095"),
        ("chip_version=1", "read-only"),
        ("R9=1", "shutter_width"),
        ("R9:7=1", "core"),
        ("R9:core[16]=1", "11:0"),
        ("shutter_width=010", "leading zero"),
        ("shutter_width=1,5", "comma"),
        ("shutter_width=-1", "negative"),
        ("shutter_width", "NAME=VALUE"),
        ("width=3", "read-only"),
        ("page=2", "core"),
        ("low_byte=1", "second half"),
    ],
)
def test_one_bad_operand_means_no_write_at_all(imagerctl, operand, reason):
    result = imagerctl.on("sim:mt9v111")("--trace", "set", "hblank=50", operand, status=2)
    assert reason in result.stderr.partition("imagerctl:")[2]
    assert writes(result, "mt9v111") == [] and result.stdout == ""


def test_order_and_repeats_are_kept_and_fields_leave_other_bits(imagerctl):
    result = imagerctl.on("sim:mt9v111")(
        "--trace", "set", "R6:1[14]=0", "R5:1=3", "R6:1[1]=0", "R5:1=3"
    )
    assert writes(result, "mt9v111") == ["06 30 0e", "05 00 03", "06 30 0c", "05 00 03"]


def test_a_trigger_is_not_written_back(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    board("set", "reset.restart=1")
    assert writes(board("--trace", "set", "reset.output_disable=1"), "mt9m111") == ["0d 00 18"]


def test_set_shows_every_field_that_changed(imagerctl):
    result = imagerctl.on("sim:mt9m111")("set", "output_format_a=0x0100")
    assert "pixclk_polarity" in result.stdout and "0x0200 -> 0x0100" in result.stdout


def test_set_names_the_loop_that_will_overwrite(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    assert "auto_exposure" in board("set", "shutter_width=5").stderr
    assert "auto_exposure" not in board("set", "shutter_width=5", "ae_enable=0").stderr


def test_a_write_that_does_not_stick_is_exit_1_and_stops_the_rest(imagerctl):
    board = imagerctl.on("sim:mt9d011", "--standby-gpio", "standby")
    board("standby", "on")
    result = board("set", "shutter_width=5", "swap_address=1", "extra_delay=3", status=1)
    assert "did not stick" in result.stderr
    assert "written: shutter_width" in result.stderr and "not written: extra_delay" in result.stderr


def test_a_dry_run_prints_writes_and_makes_none(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    result = board("--trace", "-n", "set", "R6:1[14]=0", "R6:1[1]=0")
    assert writes(result, "mt9v111") == [] and "0x300E -> 0x300C" in result.stdout
    assert board("get", "R6:1").stdout == "0x700E\n"


@pytest.mark.parametrize("sensor", ["mt9m111", "mt9v112"])
def test_the_context_register_has_a_view_on_each_page(imagerctl, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    assert board("context").stdout == "a\n"
    assert writes(board("--trace", "context", "b"), sensor) == ["c8 9f 0b"]
    assert board("get", "R200:0", "R200:1", "R200:2").stdout == "0x000B\n0x1F0B\n0x1F0B\n"
    board("set", "R200:0[2]=1")
    assert board("get", "R200:2").stdout == "0x1F0F\n"
    assert writes(board("--trace", "context", "a"), sensor) == ["c8 80 04"]
    board("set", "R200:2=0x970B")
    assert board("context").stdout == "b\n"
    board("--force", "set", "R200:2=0x0008")  # full power with the blanking of low power
    assert board("context").stdout == "mixed\n"


def test_the_mt9d011_starts_in_context_b(imagerctl):
    board = imagerctl.on("sim:mt9d011")
    assert board("context").stdout == "b\n"
    board("context", "a")
    assert board("get", "0xF2", "width").stdout == "0x0000\n800\n"


@pytest.mark.parametrize("operands", [[], ["b"]])
def test_the_mt9v111_says_that_it_has_no_contexts(imagerctl, operands):
    assert "no contexts" in imagerctl.on("sim:mt9v111")("context", *operands, status=2).stderr


def test_pages_held_in_reset_are_not_touched(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    board("set", "reset.soc_reset=1")
    result = board("--trace", "get", "ae_enable", status=3)
    assert "held in reset" in result.stderr and writes(result) == []
    board("reset")
    board("get", "ae_enable")


@pytest.mark.parametrize("sensor", ["mt9v112", "mt9d011"])
def test_the_tool_follows_an_address_swap_and_the_reset_that_undoes_it(imagerctl, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    assert board.json("set", "swap_address=1", "shutter_width=7")["address"] == 0x48
    assert board("-a", "0x48", "get", "shutter_width").stdout == "0x0007\n"
    assert board.json("-a", "0x48", "reset")["address"] == 0x5D
    assert board.json("probe")["devices"][0]["address"] == 0x5D


def test_a_swap_onto_another_chip_is_refused(imagerctl):
    board = imagerctl.on("sim:mt9d011@0x5d,mt9m111@0x48", "-a", "0x5d")
    assert writes(board("--trace", "set", "swap_address=1", status=3)) == []


@pytest.mark.parametrize("sensor", SENSORS)
def test_a_dump_fits_80_columns_and_a_fresh_sensor_has_no_changes(imagerctl, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    assert max(map(len, board("dump").stdout.splitlines())) <= 80
    assert board.json("dump", "--changed")["registers"] == []


def test_a_dump_marks_changes_and_spells_values_out(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    board("set", "R0x3A:ifp[7:6]=1")
    text = board("dump", "--changed").stdout
    assert "* 0x3A" in text and "*rgb_format=rgb555" in text and "\x1b" not in text


def test_dump_takes_wildcards_and_pages(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    gains = board.json("dump", "GREEN?_gain")["registers"]
    assert [(r["page"], r["address"], r["value"]) for r in gains] == [(4, 0x2B, 32), (4, 0x2E, 32)]
    assert {r["page"] for r in board.json("dump", "--page", "ifp")["registers"]} == {1}
    board("dump", "nothing*", status=2)


def test_an_unknown_default_is_never_shown(imagerctl):
    assert (
        imagerctl.on("sim:mt9m111").json("dump", "shutter_width")["registers"][0]["default"] is None
    )


@pytest.mark.parametrize("env, coloured", [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_is_for_terminals(imagerctl, env, coloured):
    master, slave = pty.openpty()
    imagerctl("-b", "sim:mt9v111", "dump", "R9:4", stdout=slave, env=env)
    assert (b"\x1b[" in os.read(master, 4096)) == coloured


def test_a_controls_notes_describe_the_end_of_the_whole_set(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    assert "dim light" in board("set", "fps=30").stderr
    assert "dim light" not in board("set", "fps=30", "exposure=10ms").stderr
