"""Chips with no profile, by address alone, and ranges of addresses."""

import pytest

from support import SOURCE
from support.wire import transfers, writes


def raw_board(imagerctl, shape):
    return imagerctl.on(f"sim:{shape}@0x30", "-s", shape, "-a", "0x30")


@pytest.fixture
def mt9v112(imagerctl):
    return imagerctl.on("sim:mt9v112@0x48", "-s", "raw8x16", "-a", "0x48")


@pytest.mark.parametrize("shape, address, value, wire", [
    ("raw8x16", "0x09", "0x0284", "09 02 84"),
    ("raw8x8", "R9", "0x12", "09 12"),
    ("raw16x8", "0x3012", "0x12", "30 12 12"),
    ("raw16x16", "0x3012", "0x0284", "30 12 02 84"),
])
def test_set_and_get_use_the_widths_in_the_name(imagerctl, shape, address, value, wire):
    board = raw_board(imagerctl, shape)
    result = board("--trace", "set", f"{address}={value}")
    assert writes(result) == [wire]
    assert f" {'0x'.ljust(len(value), '0')} -> {value}\n" in result.stdout
    assert "profile" not in result.stderr
    assert board("get", address).stdout == value + "\n"


def test_a_range_of_bits_keeps_the_others(imagerctl):
    board = raw_board(imagerctl, "raw8x8")
    board("set", "0x09=0x85")
    assert writes(board("--trace", "set", "R9[5:4]=3")) == ["09 b5"]
    assert board("get", "0x09[7:4]").stdout == "11\n"
    assert writes(board("--trace", "set", "R8=1", "R9=0x100", status=2)) == []


def test_the_address_is_required(imagerctl):
    result = imagerctl("-b", "sim:mt9v112", "-s", "raw8x16", "--trace", "get", "0x00", status=2)
    assert "--address" in result.stderr
    assert transfers(result) == []


def test_no_answer_stops_it(mt9v112):
    result = mt9v112("-a", "0x30", "--trace", "set", "0x09=1", status=3)
    assert "nothing acknowledged at 0x30" in result.stderr
    assert " w 09" not in result.stderr


def test_a_bound_driver_stops_it(mt9v112):
    mt9v112("sim", "fault", "driver=mt9v112")
    result = mt9v112("--trace", "set", "0x09=1", status=3)
    assert "kernel driver" in result.stderr
    assert transfers(result) == []


def test_a_write_that_does_not_stick_is_exit_1_unless_forced(mt9v112):
    assert "wrote 0x0001, read back 0x1229" in mt9v112("set", "0x00=1", status=1).stderr
    assert "reads back 0x1229 after a write of 0x0001" in mt9v112("-f", "set", "0x00=1").stderr


def test_dump_reads_every_address_of_a_range_alone(mt9v112):
    result = mt9v112("--trace", "dump", "0x00-0x03")
    assert [(each.sent[0], len(each.received)) for each in transfers(result)[1:]] == [
        (0, 2), (1, 2), (2, 2), (3, 2)]
    assert "0x1229" in result.stdout
    assert "give a range" in mt9v112("dump", status=2).stderr


@pytest.mark.parametrize("span", ["R5:1-R6:1", "R5:1..R6", "0x105-0x106", "--page=1 R5-R6"])
def test_a_range_takes_a_page(imagerctl, span):
    dump = imagerctl.on("sim:mt9m111").json("dump", *span.split())
    assert [(each["page"], each["address"]) for each in dump["registers"]] == [(1, 5), (1, 6)]


@pytest.mark.parametrize("span, says", [
    ("R9:0-R1:0", "backwards"), ("R1:0-R9:1", "two pages"), ("R1-R9", "names no page"),
    ("R1:0-", "not a range"), ("R1:0-R2-R3", "not a range"), ("R1:0-R256", "past the end"),
    ("0x0E0-0x0E1", "lists no register"),
])
def test_a_bad_range_is_refused(imagerctl, span, says):
    assert says in imagerctl("-b", "sim:mt9m111", "dump", span, status=2).stderr


@pytest.mark.parametrize("name, text, options", [
    ("start.txt", "set 0x3012=0x284\ncheck 'R0x3012 == 644'\n", []),
    ("start.ini", "// MT9M111\n[Start]\nREG=0x3012, 0x0284\n", ["--preset", "Start"]),
], ids=["script", "ini"])
def test_scripts_and_vendor_files_run(imagerctl, tmp_path, name, text, options):
    (tmp_path / name).write_text(text)
    result = raw_board(imagerctl, "raw16x16")("--trace", "run", name, *options)
    assert writes(result) == ["30 12 02 84"]
    assert "profile" not in result.stderr


def test_a_saved_dump_writes_back_what_differs(imagerctl, tmp_path):
    board = raw_board(imagerctl, "raw16x8")
    board("set", "0x3001=0x12")
    (tmp_path / "saved.json").write_text(board("--json", "dump", "0x3000..0x3007").stdout)
    board("set", "0x3005=1", "0x3001=2")
    assert "0x12 -> 0x02" in board("diff", "saved.json", status=1).stdout
    assert writes(board("--trace", "run", "saved.json")) == ["30 01 12", "30 05 00"]
    assert len(imagerctl.json("-b", "saved.json", "dump")["registers"]) == 8


@pytest.mark.parametrize("command", ["snapshot -o a.png", "status", "context", "reset --soft",
                                     "standby on", "get exposure"])
def test_what_needs_registers_says_so(mt9v112, command):
    result = mt9v112("--trace", *command.split(), status=2)
    assert "lists no registers" in result.stderr
    assert writes(result) == []


def test_doctor_stops_where_it_would_need_registers(mt9v112):
    rungs = {each["name"]: each for each in mt9v112.json("doctor")["rungs"]}
    assert rungs["answer"]["outcome"] == "passed"
    assert rungs["identity"]["outcome"] == "cannot tell"
    assert rungs["frames"]["detail"] == "the profile lists no registers"
    assert mt9v112.json("-a", "0x30", "doctor", status=1)["findings"][0]["id"] == "no-answer"


def test_raw_profiles_are_listed_apart(imagerctl):
    listing = imagerctl.json("profile", "list")
    assert sorted(listing["raw"]) == sorted(
        path.stem for path in (SOURCE / "profiles/raw").iterdir())
    assert not any(each["name"].startswith("raw") for each in listing["profiles"])
