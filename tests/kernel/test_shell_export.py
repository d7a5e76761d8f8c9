"""Exported shell scripts, run with the real i2ctransfer."""

import pytest

from kernel.board import ADDRESSES, writes


@pytest.fixture
def export(imagerctl):
    def save(*words):
        path = imagerctl.directory / "export.sh"
        path.write_text(imagerctl.on(0)(*words, "--as", "i2ctransfer").stdout)
        return str(path)
    return save


def state(board):
    return {place: value for place, value in board.registers().items() if value}


# Each write is a process, which is slow in the guest, so only the smallest sensor is dumped whole.
@pytest.mark.parametrize("name, page, setting, selection", [
    ("mt9m111", 1, "size=qvga", ["shutter_width", "mirror", "size", "pan_*", "zoom_*"]),
    ("mt9v111", 4, "R52:1=0x11", ["shutter_width", "mirror", "R8:1", "R52:1"]),
    ("mt9d011", None, "size=320x240", [])])
def test_a_dump_reproduces_the_state(imagerctl, machine, board, export, name, page, setting,
                                     selection):
    board.fit(name, page=page)
    at_reset = state(board)
    imagerctl.on(0)("set", "shutter_width=0x284", "mirror=on", setting)
    wanted = state(board)
    assert wanted != at_reset
    script = export("dump", *selection)

    board.fit(name, page=page)
    first_page = board.page()
    machine.run("sh", script)
    assert state(board) == wanted
    assert board.page() == first_page


def test_another_chip_is_refused_with_nothing_written(machine, board, export):
    board.fit("mt9m111")
    script = export("-n", "set", "shutter_width=0x284")
    for other, address in [("mt9v112", ADDRESSES["mt9v112"]), (None, 0x48)]:
        board.fit(other, page=0, thermometer=True)
        board.events()
        assert "mt9m111" in machine.run("sh", script, "0", hex(address), status=1).stderr
        assert writes(board.events()) == []


def test_the_script_follows_the_chip_to_its_other_address(machine, board, export):
    board.fit("mt9v112")
    machine.run("sh", export("-n", "set", "R13:0[10]=1", "shutter_width=0x123"))
    assert board.register(0, 9) == 0x123
    assert writes(board.events())[-1].startswith("0x48")
