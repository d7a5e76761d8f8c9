"""dump --as, and --dry-run with --as."""

import csv
import subprocess

import pytest

from support.wire import SENSORS, writes

PROFILE = """
format: 1
name: toy
bus: {addresses: [0x5D]}
identity: {version: {address: 0, value: 0x1234}}
clock: 27MHz
registers:
  0: {name: version, default: 0x1234, access: ro}
  1: {name: knob, default: 0}
controls:
  mood:
    doc: Has a choice with an awkward name.
    fields: [knob]
    choices: {plain: [0], 'CHOICE': [1]}
"""
PRINTER = """
#include <stdio.h>
int main(void)
{
    for (const struct NAME_row *row = NAME_table; row->op != UPPER_END; row++)
        printf("%s %u %lu\\n", row->op == UPPER_PAGE ? "page" : row->op == UPPER_WRITE ? "write"
               : "delay", row->address, row->value);
    return 0;
}
"""


def rows_of_table(directory, sensor, table):
    """Compiles the table, alone and then with a program that prints it."""
    strict = ["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic", "-x", "c", "-", "-o"]
    program = table + PRINTER.replace("NAME", sensor).replace("UPPER", sensor.upper())
    subprocess.run([*strict, directory / "table.o", "-c"], input=table, text=True, check=True)
    subprocess.run([*strict, directory / "table"], input=program, text=True, check=True)
    lines = subprocess.check_output([directory / "table"], text=True).splitlines()
    return [(op, int(address), int(value)) for op, address, value in map(str.split, lines)]


def shellcheck(text):
    subprocess.run(["shellcheck", "-"], input=text, text=True, check=True)


def body(text, comment):
    lines = (line.partition(comment)[0].strip() for line in text.splitlines())
    return [line for line in lines if line]


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9m111")


@pytest.fixture
def convert(board, tmp_path):
    (tmp_path / "in.txt").write_text(
        "set R9:0=0x284\nget width\nsleep 1.5ms\nset R0x34:1=0x10 R0x35:1=0xF010\n")
    return lambda kind: board("-n", "run", "in.txt", "--as", kind).stdout


def test_a_script_converts_to_each_kind(convert, tmp_path):
    assert body(convert("script"), "#") == [
        "set --force R0x09:0=0x0284", "sleep 1500us", "set --force R0x34:1=0x0010",
        "set --force R0x35:1=0xF010"]
    assert body(convert("ini"), ";") == [
        "[imagerctl]", "REG = 0, 0x09, 0x0284", "DELAY = 2", "REG = 1, 0x34, 0x0010",
        "REG = 1, 0x35, 0xF010"]
    assert rows_of_table(tmp_path, "mt9m111", convert("c")) == [
        ("page", 0xF0, 0), ("write", 9, 0x284), ("delay", 0, 1500), ("page", 0xF0, 1),
        ("write", 0x34, 0x10), ("write", 0x35, 0xF010)]
    assert body(convert("i2ctransfer"), "#")[-6:] == [
        "put 0xF0 0", "put 0x09 0x0284", "sleep 0.001500", "put 0xF0 1", "put 0x34 0x0010",
        "put 0x35 0xF010"]
    rows = list(csv.DictReader(convert("csv").splitlines()))
    assert [(row["action"], row["value"], row["microseconds"]) for row in rows[:2]] == [
        ("write", "0x0284", ""), ("sleep", "", "1500")]
    assert {(row["sensor"], row["simulated"]) for row in rows} == {("mt9m111", "yes")}


@pytest.mark.parametrize("kind", ["script", "ini", "c", "i2ctransfer"])
def test_an_export_says_what_it_is_and_what_was_asked(board, kind):
    before = board.json("dump", "--changed")["registers"]
    text = board("-n", "set", "fps=30", "size=qvga", "--as", kind).stdout
    assert f"imagerctl {kind} 1 for mt9m111" in text.splitlines()[kind == "i2ctransfer"]
    assert "simulated" in text and "fps: asked 30" in text and "reached 320x240" in text
    assert board.json("dump", "--changed")["registers"] == before


@pytest.mark.parametrize("sensor", SENSORS)
def test_a_dump_compiles_passes_shellcheck_and_runs(imagerctl, tmp_path, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    board("set", "shutter_width=0x123")
    assert ("write", 9, 0x123) in rows_of_table(tmp_path, sensor, board("dump", "--as", "c").stdout)
    shellcheck(board("dump", "--as", "i2ctransfer").stdout)
    shellcheck(board("-n", "reset", "--soft", "--as", "i2ctransfer").stdout)
    (tmp_path / "state.txt").write_text(board("dump", "--as", "script").stdout)
    (tmp_path / "reset.txt").write_text(board("-n", "reset", "--soft", "--as", "script").stdout)
    board("run", "reset.txt")
    assert board("get", "shutter_width").stdout != "0x0123\n"
    board("run", "state.txt")
    assert board("get", "shutter_width").stdout == "0x0123\n"


def test_a_dump_exports_only_what_is_selected(board):
    board("set", "R5:0=0x200", "R0x34:1=0x11")
    for selection, wanted, unwanted in [(["R5:0"], "0, 0x05, 0x0200", "1, 0x34"),
                                        (["--page", "1"], "1, 0x34, 0x0011", "0, 0x05"),
                                        (["--changed"], "0, 0x05, 0x0200", "0, 0x06")]:
        text = board("dump", *selection, "--as", "ini").stdout
        assert f"REG = {wanted}" in text and f"REG = {unwanted}" not in text


def test_a_dump_as_csv_has_read_only_registers_and_known_defaults(board):
    board("set", "R5:0=0x200")
    table = csv.DictReader(board("dump", "--as", "csv").stdout.splitlines())
    rows = {(row["page"], row["address"]): row for row in table}
    assert rows["0", "0x00"]["value"] == "0x143A"
    assert rows["0", "0x09"]["default"] == ""
    assert rows["0", "0x05"] == {
        "sensor": "mt9m111", "simulated": "yes", "page": "0", "address": "0x05",
        "name": "hblank_b", "value": "0x0200", "default": "0x0184"}


def test_json_and_text_are_kinds_too(board):
    assert board("dump", "R9:0", "--as", "json").stdout == board("dump", "R9:0", "--json").stdout
    assert board("dump", "R9:0", "--as", "text").stdout == board("dump", "R9:0").stdout


@pytest.mark.parametrize("saved_swapped", [0, 1])
def test_a_script_leaves_the_chip_at_its_address(imagerctl, tmp_path, saved_swapped):
    board = imagerctl.on("sim:mt9v112")
    board("set", f"R13:0[10]={saved_swapped}")
    (tmp_path / "state.txt").write_text(board("dump", "--as", "script").stdout)
    board("set", f"R13:0[10]={1 - saved_swapped}")
    board("run", "state.txt")
    assert board.json("dump", "R13:0")["address"] == (0x5D if saved_swapped else 0x48)


@pytest.mark.parametrize("kind, text", [
    ("script", "reset --hard"), ("ini", "STATE = Sensor Reset, 1"), ("c", "assert RESET#"),
    ("i2ctransfer", "assert RESET#"), ("csv", "assert,,,RESET#")])
def test_pins_do_not_vanish(board, kind, text):
    result = board("-n", "reset", "--reset-gpio", "sim:reset", "--as", kind)
    assert text in result.stdout and "pin changes" in result.stderr


@pytest.mark.parametrize("words, reason", [
    ("set R9:0=1 --as c", "--dry-run"), ("reset --as c", "--dry-run"), ("dump --as rust", "csv"),
    ("context b --as json", "--dry-run"), ("dump --as c --json", "choose one"),
    ("run line.txt", "line.txt:2"), ("-n set fps=2000 --as c", "fps")])
def test_misuse_prints_no_export_and_writes_nothing(board, tmp_path, words, reason):
    (tmp_path / "line.txt").write_text("set R9:0=1\ndump --as c\n")
    result = board("--trace", *words.split(), status=2)
    assert reason in result.stderr and "imagerctl c" not in result.stdout
    assert writes(result, "mt9m111") == []


@pytest.mark.parametrize("choice", ["*/x/*", "x??/", "x\\", "$(false)`false`\"", "\u00b5x"])
def test_a_profiles_text_stays_in_its_comment(imagerctl, tmp_path, choice):
    (tmp_path / "toy.yaml").write_text(PROFILE.replace("CHOICE", choice))
    board = imagerctl.on("sim:./toy.yaml", "-n", "set", f"mood={choice}", "--as")
    table = board("c").stdout
    assert "mood: asked" in table
    assert rows_of_table(tmp_path, "toy", table) == [("write", 1, 1)]
    shellcheck(board("i2ctransfer").stdout)
    assert body(board("ini").stdout, ";") == ["[imagerctl]", "REG = 0x01, 0x0001"]
