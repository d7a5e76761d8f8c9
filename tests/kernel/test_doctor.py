"""doctor on a real /dev/i2c-N, /dev/gpiochipN and /dev/videoN."""

from kernel.board import OE, RESET, STANDBY, pin_changes, writes


def ids(result):
    return [finding["id"] for finding in result["findings"]]


def outcomes(result):
    return {rung["name"]: rung["outcome"] for rung in result["rungs"]}


def test_healthy_bench_keeps_its_registers_page_and_pins(imagerctl, board):
    board.fit("mt9m111", page=1, thermometer=True)
    before = board.registers()
    result = imagerctl.on(0, *RESET, *STANDBY, *OE).json("doctor")
    assert [outcomes(result)[name] for name in ("pins", "bus quality", "frames")] == [
        "passed", "passed", "not tried"]
    events = board.events()
    assert "0x5d w 26 00 01" in events and "0x5d w 26 80 00" in events
    assert {event[:9] for event in writes(events)} == {"0x5d w f0", "0x5d w 26"}
    assert pin_changes(events) == []
    assert board.page() == 1
    assert {at: value for at, value in board.registers().items() if value} == {
        at: value for at, value in before.items() if value}


def test_other_chips_are_found_by_plain_reads(imagerctl, machine, board):
    machine.call("wire", chips=[["thermometer", 0x4B, None]])
    finding, = imagerctl.on(0).json("doctor", status=1)["findings"]
    assert finding["id"] == "no-answer" and "other chips are at 0x4b;" in finding["message"]
    answered = [event for event in board.events() if not event.endswith("nak")]
    assert [event[:7] for event in answered] == ["0x4b r "]


def test_reset_is_pulsed_only_when_asked(imagerctl, machine, board):
    board.fit("mt9v112")
    machine.shell("gpioset gpiochip0 0=0")
    board.events()
    assert ids(imagerctl.on(0, *RESET).json("doctor", status=1)) == ["no-answer"]
    assert pin_changes(board.events()) == []
    imagerctl("-b", 0, *RESET, "doctor", "--reset")
    assert pin_changes(board.events())[-1] == "reset high"


def test_missing_and_forbidden_adapters_are_findings(imagerctl, forbid):
    assert ids(imagerctl.on(9).json("doctor", status=1)) == ["no-adapter"]
    forbid("/dev/i2c-0")
    assert ids(imagerctl.on(0).json("doctor", status=1)) == ["no-permission"]


def test_frames_from_a_bridge_are_timed_against_the_registers(imagerctl, board, vivid):
    """vivid keeps a television's rate, where the registers give 15 fps."""
    board.fit("mt9m111", page=1)
    result = imagerctl.on(0, "--capture", "/dev/video0").json("doctor", "--context", "b",
                                                              status=None)
    assert (result["size"], outcomes(result)["size"]) == ("1280x1024", "passed")
    assert outcomes(result)["rate"] in ("failed", "cannot tell") and result["fps"] > 0
    assert (board.register(2, 200), board.page()) == (0, 1)
