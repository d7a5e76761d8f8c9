"""RESET#, STANDBY and OE# on a real /dev/gpiochipN. Its lines have no names of their own."""

import signal

import pytest

from kernel.board import OE, RESET, STANDBY, pin_changes, writes


def test_reset_is_one_low_pulse_and_nothing_else_moves(imagerctl, machine, board):
    board.fit("mt9m111")
    machine.shell("i2ctransfer -y 0 w3@0x5d 3 0 8")
    board.events()
    imagerctl("-b", 0, *RESET, *STANDBY, *OE, "reset")

    times, events = zip(*board.timed_events())
    assert pin_changes(events) == ["reset low", "reset high"]
    low, high = events.index("reset low"), events.index("reset high")
    assert high == low + 1, "no transfer while the sensor is in reset"
    assert times[high] - times[low] >= 0.001 and times[high + 1] - times[high] >= 0.001
    assert writes(events) == []
    assert board.register(0, 3) == 1024


def test_reset_leaves_standby_before_it_releases_the_sensor(imagerctl, machine, board):
    board.fit("mt9m111")
    machine.shell("gpioset gpiochip0 1=1")
    board.events()
    imagerctl("-b", 0, *RESET, *STANDBY, "reset")
    changes = pin_changes(board.events())
    assert sorted(changes[:-1]) == ["reset low", "standby low"] and changes[-1] == "reset high"


def test_reset_revives_a_sensor_that_was_held_in_reset(imagerctl, machine, board):
    board.fit("mt9v112")
    machine.shell("gpioset gpiochip0 0=0")
    imagerctl("-b", 0, "probe", status=3)
    imagerctl("-b", 0, *RESET, "reset")
    assert pin_changes(board.events()) == ["reset low", "reset high"]
    assert imagerctl("-b", 0, "get", "R0:0").stdout == "0x1229\n"


def test_standby_is_active_high(imagerctl, board):
    board.fit("mt9d011")
    for state, change in (("on", "standby high"), ("off", "standby low")):
        imagerctl("-b", 0, *RESET, *STANDBY, "standby", state)
        events = board.events()
        assert pin_changes(events) == [change]
        assert "reset output" not in events


def test_lines_are_left_alone_by_commands_that_do_not_need_them(imagerctl, board):
    board.fit("mt9m111")
    imagerctl("-b", 0, *RESET, *STANDBY, *OE, "get", "R9:0")
    imagerctl("-b", 0, *RESET, *STANDBY, *OE, "--dry-run", "reset")
    assert [event for event in board.events() if not event.startswith("0x")] == []


@pytest.mark.parametrize("line", ["0:0", "/dev/gpiochip0:0", "cp2112_gpio:0"])
def test_chip_is_found_by_number_path_and_label(imagerctl, board, line):
    board.fit("mt9d011")
    imagerctl("-b", 0, "--reset-gpio", line, "reset")
    assert pin_changes(board.events()) == ["reset low", "reset high"]


@pytest.mark.parametrize("line", ["CAM_RESET", "gpiochip0:8", "gpiochip5:0"])
def test_unknown_line_moves_nothing(imagerctl, board, line):
    board.fit("mt9m111")
    assert "gpiochip0" in imagerctl("-b", 0, *RESET, "--standby-gpio", line, "reset",
                                    status=3).stderr
    events = board.events()
    assert pin_changes(events) == writes(events) == []


@pytest.mark.parametrize("held", ["0=1", "1=0"], ids=["reset", "standby"])
def test_busy_line_names_its_holder_and_nothing_moves(imagerctl, machine, board, held):
    board.fit("mt9m111")
    holder = machine.start(["gpioset", "--mode=signal", "gpiochip0", held])
    try:
        machine.shell("until gpioinfo | grep -q gpioset; do sleep 0.05; done")
        stderr = imagerctl("-b", 0, *RESET, *STANDBY, "reset", status=3).stderr
    finally:
        machine.finish(holder, signal.SIGTERM)
    assert "busy" in stderr and "gpioset" in stderr
    assert pin_changes(board.events()) == []


def test_missing_permission_names_the_group(imagerctl, board, forbid):
    board.fit("mt9m111")
    forbid("/dev/gpiochip0")
    stderr = imagerctl("-b", 0, *RESET, "reset", status=3).stderr
    assert "permission" in stderr and "gpio group" in stderr


def test_completion_lists_buses_and_lines_and_touches_neither(imagerctl, board):
    board.fit("mt9m111")
    board.events()
    assert imagerctl("__complete", 1, "-b", "0").stdout.startswith("0\t")
    assert "gpiochip0:1\t" in imagerctl("__complete", 1, "--reset-gpio", "gpiochip0:").stdout
    assert "shutter_width\t" in imagerctl("__complete", 5, "-b", 0, *RESET, "get", "sh").stdout
    assert board.events() == []
