"""Frames from the kernel's vivid driver, with an MT9M111 left in context A on page 1."""

import signal

import pytest

from kernel.bars import assert_bars

SNAPSHOT = ("snapshot", "-o", "bars.jpg")
FULL_SIZE = (1280, 1024)


@pytest.fixture
def camera(imagerctl, board, vivid):
    board.fit("mt9m111", page=1)
    return imagerctl.on(0, "--capture", "/dev/video0")


@pytest.fixture
def no_frames(machine, vivid):
    machine.run("v4l2-ctl", "-c", "percentage_of_dropped_buffers=100")
    yield
    machine.run("v4l2-ctl", "-c", "percentage_of_dropped_buffers=0")


def assert_as_found(board):
    assert (board.register(2, 200), board.page()) == (0, 1)


def assert_no_trace(camera, board):
    assert sorted(camera.directory.iterdir()) == [camera.config_home, camera.sim_dir]
    assert_as_found(board)


@pytest.mark.parametrize("node", ["/dev/video0", "/dev/video1"], ids=["single", "multi-planar"])
def test_snapshot_has_the_colours_of_the_bars(camera, imagerctl, board, node):
    imagerctl("-b", 0, "--capture", node, *SNAPSHOT)
    assert_bars(camera.directory / "bars.jpg", FULL_SIZE)
    assert "0x5d w c8 9f 0b" in board.events()
    assert_as_found(board)


@pytest.mark.parametrize("name", ["vyuy", "yuyv", "yvyu", "rgb565", "rgb565-le", "rgb555",
                                  "rgb555-le", "rgbx444-le", "grbg8", "rggb8", "bggr8", "gbrg8"])
def test_each_format_that_vivid_packs_has_the_colours_of_the_bars(camera, name):
    camera("set", f"format={name}")
    camera(*SNAPSHOT, "--context", "a")
    assert_bars(camera.directory / "bars.jpg", (640, 512))


def test_context_a_gives_the_preview_size(camera):
    camera(*SNAPSHOT, "--context", "a")
    assert_bars(camera.directory / "bars.jpg", (640, 512))


def test_snapshot_outlives_an_error_buffer(camera, machine):
    machine.run("v4l2-ctl", "-c", "inject_v4l2_buf_flag_error=1")
    camera(*SNAPSHOT)
    assert_bars(camera.directory / "bars.jpg", FULL_SIZE)


def test_refused_stream_leaves_no_trace(camera, machine, board):
    machine.run("v4l2-ctl", "-c", "inject_vidioc_streamon_error=1")
    assert "/dev/video0" in camera(*SNAPSHOT, status=4).stderr
    assert_no_trace(camera, board)


def test_timeout_leaves_no_trace(camera, board, no_frames):
    assert "no frame" in camera(*SNAPSHOT, "--timeout", "300ms", status=4).stderr
    assert_no_trace(camera, board)


def test_interrupt_leaves_no_trace(camera, machine, board, no_frames):
    process = camera.start(*SNAPSHOT, "--timeout", "50s")
    switched = any(machine.run("sleep", "0.1") and board.register(2, 200) for _ in range(200))
    result = machine.finish(process, signal.SIGINT)
    assert switched, result.stderr
    assert result.returncode in (-signal.SIGINT, 128 + signal.SIGINT)
    assert_no_trace(camera, board)


def test_size_that_the_bridge_refuses_is_shown_with_what_it_granted(camera, machine, board):
    machine.shell("i2ctransfer -y 0 w3@0x5d 0xa1 0 160; i2ctransfer -y 0 w3@0x5d 0xa4 0 8")
    stderr = camera(*SNAPSHOT, status=4).stderr
    assert "160x8" in stderr and "160x16" in stderr  # vivid grants 16 rows at least
    assert_no_trace(camera, board)


def test_doctor_tries_the_snapshots_context_when_the_stream_is_refused(camera, machine, board):
    """As a bridge does whose pads are set for context B. vivid refuses once, with EINVAL."""
    machine.run("v4l2-ctl", "-c", "inject_vidioc_streamon_error=1")
    result = camera("doctor", "--skip", "0", status=None)
    assert "the snapshot's context is used" in result.stderr
    assert_as_found(board)
