"""One boot serves every test here. Bus 0 and gpiochip0 are the CP2112."""

import tempfile
from pathlib import Path

import pytest

from kernel.board import Board
from kernel.machine import GuestRunner, Machine


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keeps these tests on one of xdist's workers, and starts that long job first."""
    for item in items:
        if "machine" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("kernel"))
    items.sort(key=lambda item: "machine" not in item.fixturenames)


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("guest")


@pytest.fixture(scope="session")
def machine(work):
    machine = Machine(work)
    try:
        assert machine.receive() == "ready"
        machine.modprobe("-a", "uhid", "hid-cp2112", "i2c-dev")
        machine.call("plug")
        machine.shell("until [ -e /dev/gpiochip0 ]; do sleep 0.05; done")
        yield machine
    finally:
        machine.close()


@pytest.fixture
def board(machine):
    return Board(machine)


@pytest.fixture
def imagerctl(machine, board, work):
    """As elsewhere, but in the guest. Its files are in `imagerctl.directory`."""
    return GuestRunner(machine, Path(tempfile.mkdtemp(dir=work)))


@pytest.fixture(scope="session")
def vivid(machine):
    """/dev/video0 is single-planar and /dev/video1 multi-planar; both show 75% colour bars."""
    machine.modprobe("vivid", "n_devs=2", "node_types=0x1,0x1", "multiplanar=1,2", "num_inputs=1,1",
                     "input_types=3,3", "ccs_cap_mode=4,4")
    for node in ("/dev/video0", "/dev/video1"):
        # No text over the bars, and BT.601 as the sensors send it.
        machine.run("v4l2-ctl", "-d", node, "-c", "osd_text_mode=2,y_cbcr_encoding=1")


@pytest.fixture
def forbid(machine, imagerctl):
    """Closes a device to `imagerctl`, as it is to a user outside the device's group."""
    closed = []

    def close(device):
        machine.run("chmod", "0", device)
        closed.append(device)
        imagerctl.command = ["setpriv", "--bounding-set=-dac_override", *imagerctl.command]

    yield close
    for device in closed:
        machine.run("chmod", "600", device)
