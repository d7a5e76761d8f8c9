"""The bench itself, tried with other people's tools, so that its silence means something."""

from kernel.board import pin_changes, writes


def test_bench_logs_what_i2c_tools_send(machine, board):
    board.fit("mt9m111", thermometer=True)
    assert machine.shell("i2ctransfer -y 0 w1@0x5d 0 r2") == "0x14 0x3a\n"
    machine.shell("i2ctransfer -y 0 w3@0x48 3 0x40 0")
    machine.run("i2cget", "-y", 0, 0x5C, 0, status=2)
    events = board.events()
    assert events == ["0x5d w 00 r 14 3a", "0x48 w 03 40 00", "0x5c nak"]
    assert writes(events) == ["0x48 w 03 40 00"]


def test_bench_sees_a_pulse_from_gpioset_and_resets_the_chip(machine, board):
    board.fit("mt9d011")
    machine.shell("i2ctransfer -y 0 w3@0x5d 9 2 0x84")
    assert board.register(0, 9) == 0x0284
    machine.shell("gpioset gpiochip0 0=0; gpioset gpiochip0 0=1")
    assert pin_changes(board.events()) == ["reset low", "reset high"]
    assert board.register(0, 9) == 1232
