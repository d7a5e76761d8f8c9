import signal

import pytest

from support.wire import SENSORS, writes

PINS = ("--reset-gpio", "gpiochip0:17", "--standby-gpio", "gpiochip0:27")


@pytest.mark.parametrize("sensor, expected", [
    ("mt9m111", ["0d 00 29", "0d 00 08"]), ("mt9v112", ["0d 00 29", "0d 00 08"]),
    ("mt9v111", ["0d 00 01", "0d 00 00", "07 00 01", "07 00 00"]),
    ("mt9d011", ["0d 00 01", "0d 00 00"]),
])
def test_soft_reset_sends_the_sheets_words(imagerctl, sensor, expected):
    assert writes(imagerctl.on(f"sim:{sensor}")("--trace", "reset"), sensor) == expected


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("pins", [(), PINS])
def test_reset_restores_the_defaults(imagerctl, sensor, pins):
    board = imagerctl.on(f"sim:{sensor}", *pins)
    board("set", "vblank=99")
    assert board.json("reset")["by"] == ("pin" if pins else "register")
    assert board.json("dump", "--changed")["registers"] == []


def test_hard_reset_releases_standby_first_and_a_dry_run_moves_nothing(imagerctl):
    board = imagerctl.on("sim:mt9m111", *PINS)
    board("set", "vblank=99")
    actions = board.json("-n", "reset")["actions"]
    assert [(a["pin"], a["asserted"]) for a in actions if a["action"] == "pin"] == [
        ("STANDBY", False), ("RESET#", True), ("RESET#", False)]
    assert board("get", "vblank").stdout == "0x0063\n"


def test_an_inverted_line_is_driven_the_other_way(imagerctl):
    result = imagerctl("-b", "sim:mt9m111", "--reset-gpio", "rst:inverted", "--trace", "reset")
    assert result.stderr.index("rst high") < result.stderr.index("rst low")


def test_hard_needs_a_wired_pin(imagerctl):
    assert "--reset-gpio" in imagerctl("-b", "sim:mt9m111", "reset", "--hard", status=2).stderr


def test_the_mt9v111_has_no_standby_by_register(imagerctl):
    assert "--standby-gpio" in imagerctl("-b", "sim:mt9v111", "standby", "on", status=2).stderr


@pytest.mark.parametrize("sensor, pins", [*((s, PINS) for s in SENSORS),
                                          *((s, ()) for s in SENSORS if s != "mt9v111")])
def test_standby_stops_the_frames_until_woken(imagerctl, sensor, pins):
    board = imagerctl.on(f"sim:{sensor}", *pins)
    board("standby", "on")
    assert board("standby").stdout == "on\n"
    board("snapshot", "-o", "asleep.jpg", status=4)
    board("standby", "off")
    assert board("standby").stdout == "off\n"
    board("snapshot", "-o", "awake.jpg")


def test_the_mt9m111s_colour_pipe_wakes_first(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    board("standby", "on")
    assert writes(board("--trace", "standby", "off"), "mt9m111") == ["b3 00 02", "0d 00 08"]


def test_hold_stays_until_a_signal_and_leaves_the_bus_free(imagerctl):
    board = imagerctl.on("sim:mt9m111", *PINS)
    with board.start("standby", "on", "--hold") as holder:
        assert "standby" in holder.stdout.readline()
        board("get", "R0:0")
        assert holder.poll() is None
        holder.send_signal(signal.SIGINT)
        assert holder.wait(10) == 0


def test_sim_reset_is_a_power_cycle(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    board("set", "R9:4=1", "page=4")
    board("sim", "reset")
    assert board("get", "R9:4", "page").stdout == "0x00F8\n0x0001\n"
