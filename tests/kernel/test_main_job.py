"""From reset to a picture, on each sensor, beside a thermometer."""

from collections import namedtuple

import pytest

from kernel.bars import assert_bars
from kernel.board import ADDRESSES, RESET, STANDBY, writes

# `field` is the bit to clear, as typed and as (page, address, value afterwards); `context` is the
# register that shows context B, likewise.
Sensor = namedtuple("Sensor", "version core_page field cleared context size")
SENSORS = {
    "mt9m111": Sensor(0x143A, 0, "R6:1[14]", (1, 6, 0x300E), (2, 200, 0x1F0B), (1280, 1024)),
    "mt9v112": Sensor(0x1229, 0, "R6:1[14]", (1, 6, 0x300E), (2, 200, 0x1F0B), (640, 480)),
    "mt9v111": Sensor(0x823A, 4, "R6:1[14]", (1, 6, 0x300E), None, (640, 480)),
    "mt9d011": Sensor(0x1511, 0, "Reg0x21[4]", (0, 0x21, 0x0480), (0, 0xF2, 0x000B), (1600, 1200)),
}


@pytest.mark.parametrize("name", SENSORS)
def test_six_commands_lead_to_a_picture(imagerctl, board, vivid, name):
    sensor = SENSORS[name]
    board.fit(name, thermometer=True)
    first_page = board.page()
    run = imagerctl.on(0)

    run(*RESET, *STANDBY, "reset")

    found = [device for device in run.json("probe")["devices"] if device["sensor"]]
    assert [(d["address"], d["sensor"], d["chip_version"]) for d in found] == [
        (ADDRESSES[name], name, sensor.version)]

    assert "shutter_width" in run("dump").stdout

    run("set", "shutter_width=0x284", f"{sensor.field}=0")
    assert board.register(sensor.core_page, 9) == 0x0284
    assert board.register(*sensor.cleared[:2]) == sensor.cleared[2]

    if sensor.context:
        run("context", "a")
        assert board.register(*sensor.context[:2]) == 0
        run("context", "b")
        assert board.register(*sensor.context[:2]) == sensor.context[2]
    else:
        assert "context" in run("context", "b", status=2).stderr

    run("--capture", "/dev/video0", "snapshot", "-o", "first.jpg")
    assert_bars(imagerctl.directory / "first.jpg", sensor.size, developed=name == "mt9d011")

    assert board.page() == first_page
    assert [event for event in writes(board.events()) if event.startswith("0x48")] == []


@pytest.mark.parametrize("name", SENSORS)
def test_dump_shows_what_the_chip_holds(imagerctl, board, name):
    board.fit(name)
    registers = imagerctl.on(0).json("dump")["registers"]
    held = board.registers()
    helpers = (0x01, 0x7F) if name == "mt9v111" else (0xF0, 0xF1)
    shown = {(register["page"] or 0, register["address"]): register["value"]
             for register in registers if register["address"] not in helpers}
    assert shown == {place: held.get(place, 0) for place in shown}
    assert {place for place in held if place[1] not in helpers} <= set(shown)
