"""What is tried again after a failed transfer, and that each retry is told."""

import json
import signal

import pytest

from support.wire import transfers, writes

ONE_RETRY = "1 transfer failed and worked on a retry"


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9d011", "--address", "0x5d")


def failing(number, manner):
    return {"IMAGERCTL_SIM_FAULT": f"fail-transfer={number},{manner}"}


def numbers_of(result, sent):
    """The places, from 1, of the transfers that sent those bytes."""
    return [i + 1 for i, each in enumerate(transfers(result)) if each.sent.hex(" ") == sent]


def test_a_plain_write_is_sent_again(board):
    [number] = numbers_of(board("--trace", "set", "R9=0x123"), "09 01 23")
    board("sim", "reset")
    result = board("--trace", "set", "R9=0x123", env=failing(number, "after"))
    assert result.stderr.count("w 09 01 23") == 2 and ONE_RETRY in result.stderr


@pytest.mark.parametrize("words, sent", [
    (["set", "R0x0D=2"], "0d 00 02"),  # the data sheet's restart bit
    (["--force", "--sensor", "raw8x16", "set", "R0x0D=2"], "0d 00 02"),
    (["--force", "set", "R0x77=2"], "77 00 02"),  # in no table
    (["--force", "set", "R0x0D[14]=1"], "0d 40 00"),  # no field has that bit
])
def test_a_trigger_or_an_unknown_register_is_written_once(board, words, sent):
    [number] = numbers_of(board("--trace", *words), sent)
    board("sim", "reset")
    result = board("--trace", *words, env=failing(number, "after"), status=3)
    assert result.stderr.count(f"w {sent}") == 1
    assert "not tried again" in result.stderr and "perhaps written" in result.stderr


def test_each_line_of_a_script_tells_its_own_retries(board, tmp_path):
    (tmp_path / "a.run").write_text("get R9\n" * 200)
    result = board("--trace", "run", "a.run", env={"IMAGERCTL_SIM_FAULT": "flaky-bus=3"})
    told = [int(line.split()[2]) for line in result.stderr.splitlines() if "on a retry" in line]
    assert told.count(1) > 1 and sum(told) == result.stderr.count(": no answer")


def test_a_watch_tells_of_a_retry_while_it_runs(board):
    with board.start("dump", "--watch", "--interval", "1ms", "R9",
                     env={"IMAGERCTL_SIM_FAULT": "fail-transfer=10 signal=40,KILL"}) as process:
        assert ONE_RETRY in process.communicate(timeout=30)[1]
    assert process.returncode == -signal.SIGKILL


def test_a_conversation_tells_of_a_retry_after_its_last_line(imagerctl):
    board = imagerctl.on("sim:mt9v111", "--address", "0x5c")
    last = len(transfers(board("--trace", "run", "-", input="get R9:4\n")))
    assert ONE_RETRY in board("run", "-", input="get R9:4\n", env=failing(last, "1")).stderr


def test_doctor_counts_failures_while_it_puts_its_scratch_register_back(board):
    board("set", "size=160x120")
    clean = board("--trace", "doctor")
    [number] = numbers_of(clean, writes(clean)[-1])
    diagnosis = board.json("doctor", env=failing(number, "3"), status=1)
    assert [finding["id"] for finding in diagnosis["findings"]] == ["marginal-bus"]


def test_doctor_finds_a_fault_if_its_report_lacks_the_registers(board, tmp_path):
    board("set", "size=160x120")
    words = "doctor", "--report", "a.json"
    last = len(transfers(board("--trace", *words)))
    assert "bus-failure" in board(*words, env=failing(last, "3"), status=1).stdout
    report = json.loads((tmp_path / "a.json").read_text())
    assert report["findings"][0]["id"] == "bus-failure" and "registers" not in report


def test_doctor_finds_a_fault_if_the_page_does_not_go_back_after_its_report(imagerctl):
    board = imagerctl.on("sim:mt9v112")
    board("set", "size=160x120", "R0xF0:0=1")
    words = "doctor", "--report", "a.json"
    last = len(transfers(board("--trace", *words)))
    assert "not-put-back" in board(*words, env=failing(last, "onwards"), status=1).stdout


def test_status_gives_no_context_that_it_could_not_read(board):
    [number, *_] = numbers_of(board("--trace", "status"), "f2")
    assert "context" not in board.json("status", env=failing(number, "3"), status=3)


def test_check_fails_when_a_value_that_it_only_shows_cannot_be_read(board):
    words = "check", "1 || R9 > 0"
    [number] = numbers_of(board("--trace", *words), "09")
    assert board(*words, env=failing(number, "3"), status=3).stdout == ""


def test_check_leaves_out_such_a_value_on_a_page_that_is_held_in_reset(imagerctl):
    board = imagerctl.on("sim:mt9m111", "--sensor", "mt9m111")
    board("set", "R0x0D:0[5]=1")
    assert board.json("check", "1 || R6:1 > 0")["checks"][0]["values"] == {}
