"""diff, dump --watch, and a saved dump as the bus."""

import json
import re
import signal
from contextlib import contextmanager

import pytest


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v111")


@pytest.fixture
def save(tmp_path):
    def write(board, name, *names):
        (tmp_path / name).write_text(board("dump", "--json", *names).stdout)
        return name
    return write


@pytest.fixture
def forge(tmp_path):
    """Writes a dump of an MT9V111 from {(page, address): value}."""
    def write(name, values):
        registers = [{"page": page, "address": address, "value": value}
                     for (page, address), value in values.items()]
        (tmp_path / name).write_text(
            json.dumps({"schema": 1, "sensor": "mt9v111", "registers": registers}))
        return name
    return write


def test_equal_states_print_nothing(imagerctl, board, save):
    assert board("diff", save(board, "a.json")).stdout == ""
    assert imagerctl("diff", "a.json", save(board, "b.json")).stdout == ""


def test_controls_come_first_then_registers_with_fields(imagerctl, board, save):
    save(board, "a.json")
    board("set", "R32:4[14]=1")
    lines = board("diff", "a.json", status=1).stdout.splitlines()
    assert lines[0] == "mirror: off -> on"
    assert lines[1].endswith(": 0x1000 -> 0x5000")
    assert re.fullmatch(r"  \w+: 0 -> 1", lines[2]) and len(lines) == 3
    result = imagerctl.json("diff", save(board, "b.json"), "a.json", status=1)
    assert result["controls"] == [{"name": "mirror", "from": "on", "to": "off"}]
    [register] = result["registers"]
    assert [register[key] for key in ("page", "address", "from", "to")] == [4, 32, 0x5000, 0x1000]
    assert result["differ"] and result["simulated"]


def test_the_idle_context_is_named(imagerctl, save):
    board = imagerctl.on("sim:mt9m111")
    save(board, "a.json")
    board("set", "--context", "b", "format=rgb565")
    assert re.search(r"^format in context b: \w+ -> rgb565$",
                     board("diff", "a.json", status=1).stdout, re.M)
    board("context", "b")
    assert board("diff", "a.json", status=1).stdout.startswith("context: a -> b\n")


def test_bits_outside_any_field_are_told(imagerctl, forge):
    result = imagerctl("diff", forge("a.json", {(4, 13): 0}), forge("b.json", {(4, 13): 0x8000}),
                       status=1)
    assert "bit 15, in no field: 0 -> 1" in result.stdout


@pytest.mark.parametrize("mode, status", [(0x4000, 0), (0, 1)])
def test_a_loops_registers_count_only_while_it_is_off(imagerctl, forge, mode, status):
    forge("a.json", {(1, 6): mode, (4, 9): 100})
    forge("b.json", {(1, 6): mode, (4, 9): 200})
    result = imagerctl("diff", "a.json", "b.json", status=status)
    assert ("0x0064 -> 0x00C8" in result.stdout) == bool(status)
    assert ("1 register" in result.stderr) != bool(status)
    assert "0x0064 -> 0x00C8" in imagerctl("diff", "--all", "a.json", "b.json", status=1).stdout


def test_a_loop_on_either_side_hides_its_registers_and_controls(board, save):
    save(board, "a.json")
    board("set", "auto_exposure=off", "auto_white_balance=off", "flicker=off", "R9:4=77")
    result = board.json("diff", "a.json", status=1)
    names = {entry["name"] for entry in result["controls"] + result["registers"]}
    assert "auto_exposure" in names and not names & {"exposure", "shutter_width"}
    assert result["left_out"] >= 1
    assert "\nexposure: " in board("diff", "--all", "a.json", status=1).stdout


def test_counters_are_left_out(imagerctl, board, save):
    save(board, "a.json")
    board("snapshot", "-o", "x.png")
    assert board.json("diff", "a.json")["left_out"] >= 1
    assert "frame_counter" in board("diff", "--all", "a.json", status=1).stdout


def test_a_register_on_one_side_is_neither_equal_nor_zero(imagerctl, board, forge):
    forge("a.json", {(4, 32): 0x1000})
    forge("b.json", {(4, 32): 0x1000, (4, 5): 0})
    for pair in ("a.json", "b.json"), ("b.json", "a.json"):
        assert imagerctl("diff", *pair, status=1).stdout.endswith("0x0000, only in b.json\n")
    assert "not compared" in board("diff", "a.json").stderr


def test_different_sensors_are_refused_by_name(imagerctl, board, save):
    save(board, "a.json")
    save(imagerctl.on("sim:mt9m111"), "b.json")
    for result in (imagerctl("diff", "a.json", "b.json", status=2),
                   board("diff", "b.json", status=2)):
        assert "mt9v111" in result.stderr and "mt9m111" in result.stderr


def test_i2cdump_text_takes_its_sensor_from_the_other_side(imagerctl, forge, tmp_path):
    (tmp_path / "text").write_text("     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n"
                                   "20: 0050 XXXX XXXX XXXX XXXX XXXX XXXX XXXX \n")
    forge("a.json", {(4, 32): 0x1000})
    assert "0x1000 -> 0x5000" in imagerctl("diff", "a.json", "text", "--page", 4, status=1).stdout
    assert "0x5000 -> 0x1000" in imagerctl("diff", "text", "a.json", "--page", 4, status=1).stdout
    assert imagerctl.on("text", "-s", "mt9v111")("get", "--page", 4, "R32").stdout == "0x5000\n"


def test_a_difference_is_a_failed_case_of_a_script(board, save, tmp_path):
    save(board, "a.json")
    (tmp_path / "test").write_text("diff a.json\nset mirror=on\ndiff a.json\ncheck 1\n")
    output = board("run", "--tap", "test", status=1).stdout
    assert re.findall(r"^(ok|not ok) \d", output, re.M) == ["ok", "not ok", "ok"]


@pytest.mark.parametrize("sensor", ["mt9v111", "mt9m111", "mt9v112", "mt9d011"])
def test_a_saved_dump_answers_as_its_sensor_did(imagerctl, save, sensor):
    live = imagerctl.on(f"sim:{sensor}", "--clock", "24MHz")
    live("set", "mirror=on")
    saved = imagerctl.on(save(live, "saved"))
    for command in ["dump"], ["status"], ["get", "fps"], ["check", "mirror"]:
        offline, online = saved.json(*command), live.json(*command)
        for key in "bus", "saved", "notes":
            offline.pop(key, None)
            online.pop(key, None)
        assert offline == online
    assert saved("describe", "fps").stdout == live("describe", "fps").stdout
    assert saved.json("probe")["devices"] == [{**live.json("probe")["devices"][0], "bus": "saved"}]
    assert saved.json("status", "--clock", "12MHz")["clock"] == 12e6


def test_a_partial_dump_never_reads_as_zero(imagerctl, forge):
    saved = imagerctl.on(forge("a.json", {(4, 9): 0x284}))
    assert saved("get", "R9:4").stdout == "0x0284\n"
    assert [entry["value"] for entry in saved.json("dump")["registers"]
            if entry["address"] != 1] == [0x284]
    for command in "get R5:4", "check R5:4==0", "dump R9:4 R5:4", "get fps":
        assert "does not hold" in saved(*command.split(), status=2).stderr
    status = saved.json("status")
    assert status["fps"] is None and status["power"] == "unknown" and not status["simulated"]
    assert status["broken_rules"] == [] and status["unjudged_rules"]
    assert saved.json("probe")["devices"][0]["chip_version"] is None


@pytest.mark.parametrize("command", [
    "set mirror=on", "-f set mirror=on", "context b", "reset", "standby on",
    "reset --reset-gpio gpiochip0:1", "snapshot -o x.png", "check frame.mean", "dump --watch",
])
def test_a_saved_dump_is_read_only(imagerctl, save, tmp_path, command):
    saved = imagerctl.on(save(imagerctl.on("sim:mt9m111"), "a.json"))
    before = (tmp_path / "a.json").read_bytes()
    assert "is a saved dump" in saved(*command.split(), status=2).stderr
    assert (tmp_path / "a.json").read_bytes() == before and not (tmp_path / "x.png").exists()


def test_a_dry_run_works_on_a_saved_dump(imagerctl, board, save):
    saved = imagerctl.on(save(board, "a.json"))
    command = "-n", "set", "mirror=on", "size=qvga"
    assert saved.json(*command)["actions"] == board.json(*command)["actions"]


@contextmanager
def watching(board, *words):
    with board.start("dump", "--watch", "--interval", "10ms", *words) as process:
        try:
            assert "watching" in process.stderr.readline()
            yield process.stdout
            process.send_signal(signal.SIGINT)
            assert process.wait(10) == 0
        finally:
            process.kill()


def test_watch_shows_what_another_process_sets(board):
    with watching(board) as lines:
        board("set", "mirror=on")
        assert re.fullmatch(r"\d\d:\d\d:\d\d\.\d{3}  mirror: off -> on\n", lines.readline())


def test_watch_shows_a_loops_registers_but_no_counters(board):
    with watching(board, "--json") as lines:
        board("snapshot", "-o", "x.png")
        board("set", "R9:4=77")
        seen = {}
        while seen.get("shutter_width") != 77:
            seen.update((entry["name"], entry["to"])
                        for entry in json.loads(lines.readline())["registers"])
        assert "frame_counter" not in seen


def test_watch_shows_a_counter_that_is_named(board):
    with watching(board, "frame_counter") as lines:
        board("set", "mirror=on")
        board("snapshot", "-o", "x.png")
        assert "frame_counter" in lines.readline()


def test_watch_cannot_stand_in_a_script(board, tmp_path):
    (tmp_path / "test").write_text("dump --watch\n")
    assert "test:1: --watch" in board("run", "test", status=2).stderr
