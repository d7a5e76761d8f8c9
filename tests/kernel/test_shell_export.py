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


@pytest.mark.parametrize("name, page", [("mt9m111", 1), ("mt9v111", 1), ("mt9d011", None)])
def test_a_dump_reproduces_the_state(imagerctl, machine, board, export, name, page):
    board.fit(name, page=page)
    at_reset = board.registers()
    imagerctl.on(0)("set", "shutter_width=0x284", "mirror=on", "size=320x240")
    wanted = board.registers()
    assert wanted != at_reset
    script = export("dump")

    board.fit(name, page=page)
    first_page = board.page()
    machine.run("sh", script)
    assert board.registers() == wanted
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
