import contextlib
import fcntl
import json
import os
import pty
import signal
import time
from fractions import Fraction

import pytest

from support import chart
from support.clips import flat_frames, levels_in, probe
from support.wire import writes

VGA = 640 * 480


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v112")


@contextlib.contextmanager
def running(board, *args):
    with board.start("snapshot", *args, text=False) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_clip_has_its_frames_and_the_sensors_rate(board, tmp_path):
    result = board.json("snapshot", "--count", 5, "-o", "a.y4m")
    stream = probe((tmp_path / "a.y4m").read_bytes())
    assert (stream["width"], stream["nb_read_frames"], result["frames"]) == (640, "5", 5)
    assert result["fps"] == pytest.approx(result["predicted_fps"]) and result["dropped"] == 0
    assert float(Fraction(stream["r_frame_rate"])) == pytest.approx(result["fps"], rel=0.01)


def test_numbered_raw_files_each_have_a_sidecar(board, imagerctl, tmp_path):
    board("snapshot", "--count", 2, "-o", "f%02d.raw")
    assert sorted(path.name for path in tmp_path.glob("f*")) == [
        "f01.raw", "f01.raw.json", "f02.raw", "f02.raw.json"]
    imagerctl("decode", "f02.raw", "-o", "a.png")
    chart.assert_shows_chart(chart.load(tmp_path / "a.png"))


def test_the_sidecar_has_the_registers_of_the_captures_context(board, tmp_path):
    board("snapshot", "-o", "a.raw")
    registers = json.loads((tmp_path / "a.raw.json").read_text())["registers"]
    word, = [entry["value"] for entry in registers if (entry["page"], entry["address"]) == (2, 200)]
    assert word & 0x0008 and board("context").stdout == "a\n"


@pytest.mark.parametrize("options", [["-o", "a.dng"], ["-o", "a.jpg", "--count", 2]])
def test_an_output_that_cannot_hold_the_frames_is_refused_before_any_write(board, options):
    assert writes(board("--trace", "snapshot", *options, status=2), "mt9v112") == []


def test_ctrl_c_closes_an_endless_clip_properly(board, tmp_path):
    with running(board, "--json", "--count", 0, "-o", "a.mjpeg") as process:
        wait_for(lambda: any(part.stat().st_size for part in tmp_path.glob(".imagerctl*")))
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=30)[0])
    assert process.returncode == 0 and board("context").stdout == "a\n"
    assert len(levels_in(tmp_path / "a.mjpeg")) == result["frames"]


def test_ctrl_c_waits_for_a_busy_bus_to_put_the_context_back(board, tmp_path):
    with running(board, "--count", 0, "-o", "%d.jpg") as process:
        wait_for((tmp_path / "1.jpg").exists)
        with next(board.sim_dir.rglob("*lock")).open() as bus:
            fcntl.flock(bus, fcntl.LOCK_EX)
            process.send_signal(signal.SIGINT)
            time.sleep(0.8)
        assert process.wait(30) == 0, process.stderr.read()
    assert board("context").stdout == "a\n"


def test_more_ctrl_c_gives_up_on_a_busy_bus_and_says_so(board, tmp_path):
    with running(board, "--count", 0, "-o", "%d.jpg") as process:
        wait_for((tmp_path / "1.jpg").exists)
        with next(board.sim_dir.rglob("*lock")).open() as bus:
            fcntl.flock(bus, fcntl.LOCK_EX)
            wait_for(lambda: process.send_signal(signal.SIGINT) or process.poll() is not None)
        assert process.returncode != 0 and b"could not be put back" in process.stderr.read()


@pytest.mark.parametrize("count", [0, 1, 1000])
def test_a_closed_pipe_ends_quietly_with_the_sensor_put_back(board, count):
    with running(board, "--count", count, "-o", "-", "--as", "y4m") as process:
        assert process.stdout.read(9) == b"YUV4MPEG2"
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")
    assert board("context").stdout == "a\n"


def test_a_slow_reader_costs_frames_that_are_counted(board):
    with running(board, "--json", "--count", 24, "--context", "a", "-o", "-") as process:
        start = os.read(process.stdout.fileno(), 9)
        time.sleep(1.5)
        rest, report = process.communicate(timeout=30)
    result = json.loads(report[report.index(b"{"):])
    assert result["dropped"] > 0 and probe(start + rest)["nb_read_frames"] == "24"


def test_a_stalled_reader_does_not_outlast_ctrl_c(board):
    with running(board, "--count", 0, "-o", "-") as process:
        process.stdout.read(9)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0


def test_set_works_during_a_clip_and_a_new_format_ends_it(board, tmp_path):
    with running(board, "--count", 0, "-o", "%d.jpg") as process:
        wait_for((tmp_path / "1.jpg").exists)
        board("set", "format=yuyv")
        assert process.wait(30) == 4 and b"yuyv" in process.stderr.read()
    assert board("context").stdout == "a\n"


def test_a_source_that_ends_early_keeps_its_frames(board, tmp_path):
    (tmp_path / "port.raw").write_bytes(flat_frames([16, 235], VGA))
    capture = ["--capture", "port.raw", "snapshot", "--count", 3]
    result = board(*capture, "-o", "a.raw", status=4)
    assert "2 whole frames are kept" in result.stderr and "lost byte" in result.stderr
    assert (tmp_path / "a.raw").read_bytes() == flat_frames([16, 235], VGA)
    assert "input" in board(*capture, "-o", "port.raw", status=2).stderr


@pytest.mark.parametrize("levels, moving", [([40, 60, 80, 100], True), ([40, 80, 80, 80], False)])
def test_brightness_that_still_moves_gets_a_note(board, levels, moving):
    result = board("--capture", "-", "snapshot", "--skip", 3, "-o", "a.jpg", text=False,
                   input=flat_frames(levels, VGA))
    assert (b"still moving" in result.stderr) == moving


def test_only_a_terminal_gets_a_progress_line(board):
    master, terminal = pty.openpty()
    board("snapshot", "--count", 3, "-o", "a.mjpeg", stderr=terminal)
    assert b"frame 1 of 3, 0 dropped\r" in os.read(master, 4096)
    os.close(terminal)
    os.close(master)
    assert "frame 1" not in board("snapshot", "--count", 3, "-o", "a.mjpeg").stderr
