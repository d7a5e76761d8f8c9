import json
import os
import pty
import re
import select
import signal
import termios
import time

import numpy
import pytest

WIDTH, HEIGHT = 160, 120
DECODE = ["decode", "in.raw", "--size", f"{WIDTH}x{HEIGHT}", "--format", "RGBP"]
RED, BLUE, WHITE = 0xF800, 0x001F, 0xFFFF
XTERM = {"TERM": "xterm-256color"}


def write_frames(directory, count=1):
    """RGB565 frames: red above blue on the left, and white in the last quarter of each row."""
    frame = numpy.full((HEIGHT, WIDTH), RED, "<u2")
    frame[HEIGHT // 2:] = BLUE
    frame[:, WIDTH * 3 // 4:] = WHITE
    (directory / "in.raw").write_bytes(frame.tobytes() * count)


def on_terminal(runner, *args, size=(24, 80), env=XTERM, stop_after=None):
    """All that reaches a terminal. `stop_after` is the number of redraws before Ctrl-C."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, size)
    seen = b""
    with runner.start(*args, env=env, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        deadline = time.monotonic() + 30
        try:
            while select.select([ours], [], [], max(deadline - time.monotonic(), 0))[0]:
                seen += os.read(ours, 1 << 16)
                if stop_after and seen.count(b"\033[?7l") > stop_after:
                    process.send_signal(signal.SIGINT)
                    stop_after = None
        except OSError:  # the other end has closed
            return seen.decode()
        finally:
            os.close(ours)
        process.kill()
        pytest.fail(f"it did not end: {seen[-500:]}")


def test_figures_are_those_of_the_pixels(imagerctl, tmp_path):
    write_frames(tmp_path)
    stats = imagerctl.json(*DECODE, "-o", "a.jpg", "--stats")["stats"]
    luma = numpy.repeat([0.299 * 255, 0.114 * 255, 255], [3, 3, 2])
    assert [stats[name] for name in ("mean", "stddev", "red", "green", "blue")] == pytest.approx(
        [luma.mean(), luma.std(), 255 * 5 / 8, 255 / 4, 255 * 5 / 8], abs=0.05)
    assert {step: count for step, count in enumerate(stats["histogram"]) if count} == {
        7: 7200, 19: 7200, 63: 4800}


def test_quiet_keeps_the_figures_and_the_histogram(imagerctl, tmp_path):
    write_frames(tmp_path)
    text = imagerctl(*DECODE, "-o", "a.jpg", "--stats", "-q").stdout
    assert "red 159.4  green 63.8  blue 159.4" in text
    bars = [line for line in text.splitlines() if line.startswith("|")]
    assert [step for step, mark in enumerate(bars[-1][1:-1]) if mark != " "] == [7, 19, 63]


@pytest.mark.parametrize("light", [1, 2])
def test_raw_means_are_in_proportion_to_the_samples(imagerctl, tmp_path, light):
    cell = light * numpy.array([[400, 200], [100, 400]])
    numpy.tile(cell, (8, 8)).astype("<u2").tofile(tmp_path / "in.raw")
    stats = imagerctl.json("decode", "in.raw", "--size", "16x16", "--format", "BA10", "-o", "a.jpg",
                           "--stats")["stats"]
    assert [stats["red"], stats["green"], stats["blue"]] == pytest.approx(
        [light * sample * 255 / 1023 for sample in (200, 400, 100)], abs=0.1)


@pytest.mark.parametrize("size, columns, lines", [((34, 200), 80, 30), ((100, 40), 40, 15)])
def test_the_preview_fits_the_window_in_proportion(imagerctl, tmp_path, size, columns, lines):
    write_frames(tmp_path)
    text = on_terminal(imagerctl, *DECODE, "-o", "a.jpg", "--preview", size=size)
    assert [line.count("▀") for line in text.splitlines() if "▀" in line] == [columns] * lines


@pytest.mark.parametrize("env, red, blue", [
    ({"COLORTERM": "truecolor"}, "[38;2;255;0;0m", "[48;2;0;0;255m"),
    ({}, "[38;5;196m", "[48;5;21m"),
    ({"NO_COLOR": "1"}, "::::@@@@", "....@@@@"),
    ({"LC_ALL": "C"}, "::::@@@@", "....@@@@"),
    ({"TERM": "vt100"}, "::::@@@@", "....@@@@"),
])
def test_the_preview_uses_what_the_terminal_has(imagerctl, tmp_path, env, red, blue):
    write_frames(tmp_path)
    lines = on_terminal(imagerctl, *DECODE, "-o", "a.jpg", "--preview", "-q", size=(34, 80),
                        env={**XTERM, **env}).splitlines()
    assert red in lines[0] and blue in lines[-1]


def test_the_preview_stays_out_of_json(imagerctl, tmp_path):
    write_frames(tmp_path)
    result = imagerctl("--json", *DECODE, "-o", "a.jpg", "--preview")
    assert "stats" not in json.loads(result.stdout)
    assert "@@@@" in result.stderr and "\033" not in result.stderr


def test_a_clip_off_a_terminal_gives_a_line_a_frame(imagerctl, tmp_path):
    write_frames(tmp_path, 3)
    words = [*DECODE, "-o", "a.mjpeg", "--stats"]
    assert re.findall(r"^frame (\d)  mean ", imagerctl(*words).stdout, re.M) == ["1", "2", "3"]
    *frames, result = map(json.loads, imagerctl("--json", *words).stdout.splitlines())
    assert [frame["frame"] for frame in frames] == [1, 2, 3]
    assert result["stats"] == frames[-1]["stats"]


def test_a_live_view_redraws_in_place_and_ctrl_c_clears_it(imagerctl):
    text = on_terminal(imagerctl.on("sim:mt9v112"), "snapshot", "--count", "0", "--stats",
                       "--preview", stop_after=3)
    drawings = re.findall(r"\033\[\?7l(.*?)\033\[(\d+)A\r\033\[\?7h", text, re.S)
    assert len(drawings) >= 3
    for drawing, lines_up in drawings:
        assert drawing.count("\n") == int(lines_up) < 24
        assert "best" in drawing and "▀" in drawing
    ending = text.rpartition("\033[?7l")[2].partition("\033[?7h\r\033[J")[2]
    assert "sharpness" in ending and "▀" in ending
