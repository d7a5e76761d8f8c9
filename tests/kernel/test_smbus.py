"""Adapters that speak only SMBus: the kernel's i2c-stub, a plain memory, as a sensor."""

import pytest

FUNCTIONALITY = "/sys/module/i2c_stub/parameters/functionality"
BLOCKS, WORDS, BYTES = 0x0C000000, 0x00600000, 0x00180000


@pytest.fixture
def stub(machine):
    machine.modprobe("i2c-stub", "chip_addr=0x5d")
    yield
    machine.run("rmmod", "i2c-stub")


# The stub keeps a block a byte to an address, and a word as SMBus has it: low byte first.
# It cannot read a block at 0xFF, where an MT9D011 repeats its version, so blocks get an MT9M111.
@pytest.mark.parametrize("offered, version, preset, written", [
    (BLOCKS | WORDS | BYTES, "0x143A", {"0x00": "0x14 b", "0x01": "0x3a b"},
     {"0x09 b": "0x02", "0x0a b": "0x84"}),
    (WORDS | BYTES, "0x1511", {"0x00": "0x1115 w", "0xff": "0x1115 w"}, {"0x09 w": "0x8402"}),
    (BYTES, "0x1511", {"0x00": "0x15 b", "0xff": "0x15 b", "0xf1": "0x11 b"},
     {"0x09 b": "0x02", "0xf1 b": "0x84"}),
], ids=["blocks", "words", "bytes"])
def test_best_transfer_on_offer_is_used(imagerctl, machine, stub, offered, version, preset,
                                        written):
    for address, value in preset.items():
        machine.shell(f"i2cset -y 1 0x5d {address} {value}")
    machine.shell(f"echo {offered} > {FUNCTIONALITY}")

    run = imagerctl.on(1, "-a", "0x5d")
    assert run("get", "chip_version").stdout == version + "\n"
    run("set", "shutter_width=0x0284")

    for address, value in written.items():
        assert machine.shell(f"i2cget -y 1 0x5d {address}").strip() == value


def test_adapter_without_register_access_is_refused(imagerctl, machine, stub):
    machine.shell(f"echo 0x10000 > {FUNCTIONALITY}")  # quick commands alone
    assert "cannot read and write registers" in imagerctl("-b", 1, "probe", status=3).stderr
