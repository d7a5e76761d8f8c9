"""Several processes on one real /dev/i2c-N."""

from support.runner import expect_status

FIELDS = ["R0x35:1[3:0]", "R0x35:1[11:8]", "R0x26:2[3:0]", "R9:0[3:0]"]
WRITES = 3


def test_four_writers_lose_nothing(imagerctl, machine, board):
    board.fit("mt9m111")
    sensor = imagerctl.on(0, "-a", "0x5d")
    before = board.registers()
    loop = f'field=$1; shift; for n in $(seq {WRITES}); do "$@" set "$field=$n"; done'
    writers = [machine.start(["sh", "-ec", loop, "sh", field, *sensor.command],
                             sensor.environment()) for field in FIELDS]
    for result in [machine.finish(writer) for writer in writers]:
        expect_status(result, 0)
    for place, mask in {(1, 0x35): 0x0F0F, (2, 0x26): 0x000F, (0, 9): 0x000F}.items():
        before[place] = before.get(place, 0) & ~mask | 0x1111 * WRITES & mask
    assert board.registers() == before
    assert board.page() == 0


def test_flock_on_the_device_keeps_imagerctl_off_the_wire(imagerctl, board):
    board.fit("mt9m111")
    imagerctl.command = ["flock", "/dev/i2c-0", *imagerctl.command]
    result = imagerctl("-b", 0, "set", "R9:0=77", env={"IMAGERCTL_LOCK_TIMEOUT": "200ms"}, status=3)
    assert "/dev/i2c-0 is in use by process" in result.stderr and "(flock)" in result.stderr
    assert board.events() == []
