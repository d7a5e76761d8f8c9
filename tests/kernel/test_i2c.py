"""What reaches a real /dev/i2c-N, and what must not."""

import re

import pytest

from kernel.board import RESET, pin_changes, writes

ADAPTER = "/sys/bus/i2c/devices/i2c-0"


def test_word_goes_high_byte_first(imagerctl, board):
    board.fit("mt9m111")
    imagerctl("-b", 0, "set", "R9:0=0x0284")
    events = board.events()
    assert [event for event in writes(events) if " w f0 " not in event] == ["0x5d w 09 02 84"]
    assert events[-1] == "0x5d w 09 r 02 84"


def test_trace_is_what_went_on_the_wire(imagerctl, board):
    board.fit("mt9m111")
    stderr = imagerctl("-b", 0, "-a", "0x5d", "--trace", "set", "R6:1[14]=0").stderr
    traced = [line.removeprefix("trace: ").split("  ")[0]
              for line in stderr.splitlines() if line.startswith("trace: ")]
    assert traced == board.events()
    assert "0x5d w 06 30 0e" in traced


def test_dry_run_leaves_the_register_alone(imagerctl, board):
    board.fit("mt9d011")
    imagerctl("-b", 0, "--dry-run", "set", "shutter_width=0x284")
    assert writes(board.events()) == []


@pytest.mark.parametrize("command", [
    ["dump"], ["set", "shutter_width=1"], ["-a", "0x48", "set", "R9:0=1"], ["context", "b"],
    ["reset"], ["standby", "on"],
], ids=" ".join)
def test_thermometer_is_never_written(imagerctl, board, command):
    board.fit(thermometer=True)
    imagerctl("-b", 0, *command, status=3)
    events = board.events()
    assert any(event.startswith("0x48 w") for event in events)
    assert writes(events) == []


def test_empty_bus_is_reported_in_words(imagerctl):
    result = imagerctl("-b", 0, "-a", "0x5d", "get", "R9:0", status=3)
    assert "0x5d" in result.stderr
    assert "timed out" not in result.stderr.lower()  # this adapter's errno for a NAK
    assert result.stdout == ""


@pytest.fixture
def pose_as(machine):
    """Makes sysfs show bus 0 as a multiplexer's channel on a controller with the given driver."""
    devices = "/sys/bus/i2c/devices"
    yield lambda driver: machine.shell(
        f"mount -t tmpfs pose {devices}; cd {devices}; mkdir -p {driver} soc/i2c-9/i2c-0;"
        f"ln -s ../{driver} soc/driver; ln -s soc/i2c-9/i2c-0 i2c-0")
    machine.run("umount", devices)


def test_time_out_of_a_soc_is_a_stuck_bus_and_no_empty_address(imagerctl, pose_as):
    pose_as("i2c-bcm2835")
    finding, = imagerctl.on(0).json("doctor", status=1)["findings"]
    assert finding["id"] == "bus-failure" and "timed out" in finding["message"]


def test_reset_pin_is_pulsed_though_the_bus_is_stuck(imagerctl, machine, board, pose_as):
    board.fit("mt9v112")
    machine.shell("gpioset gpiochip0 0=0")
    pose_as("i2c-bcm2835")
    imagerctl("-b", 0, "-a", "0x5d", *RESET, "reset")
    assert pin_changes(board.events()) == ["reset low", "reset high"]


def test_ch341_is_asked_for_no_more_than_its_packet_holds(imagerctl, board, pose_as):
    board.fit("mt9d011")
    pose_as("i2c-ch341-usb")
    imagerctl("-b", 0, "dump")
    assert max(len(event.partition(" r ")[2].split()) for event in board.events()) == 32 - 6


@pytest.mark.parametrize("sensor, page, name, value", [
    ("mt9m111", 0, "R0xA7:1", "0x0280"), ("mt9m111", 1, "R3:0", "0x0400"),
    ("mt9v112", 1, "R3:0", "0x01E0"),
    ("mt9v111", 1, "R9:core", "0x00F8"), ("mt9v111", 4, "R46:ifp", "0x1064"),
])
def test_page_is_left_as_found(imagerctl, board, sensor, page, name, value):
    board.fit(sensor, page=page)
    assert imagerctl("-b", 0, "get", name).stdout == value + "\n"
    assert board.page() == page


def test_page_is_written_on_an_unrecognised_chip_only_when_the_sensor_is_named(imagerctl, board):
    board.fit("mt9m111", page=2)  # the model's page 2 is all zeros, which prove nothing
    assert "--sensor" in imagerctl("-b", 0, "get", "R0:0", status=3).stderr
    assert writes(board.events()) == []
    assert imagerctl("-b", 0, "-s", "mt9m111", "get", "R0:0").stdout == "0x143A\n"
    assert board.page() == 2


@pytest.fixture
def bound_driver(machine):
    machine.shell(f"echo dummy 0x5d > {ADAPTER}/new_device")
    yield "dummy"
    machine.shell(f"echo 0x5d > {ADAPTER}/delete_device")


def test_bound_driver_stops_a_command_until_forced(imagerctl, board, bound_driver):
    board.fit("mt9m111")
    stderr = imagerctl("-b", 0, "set", "R9:0=0x0284", status=3).stderr
    assert bound_driver in stderr and "unbind" in stderr and "--force" in stderr
    assert [event for event in board.events() if event.startswith("0x5d")] == []
    imagerctl("-b", 0, "--force", "set", "R9:0=0x0284")
    assert board.register(0, 9) == 0x0284


def test_the_command_offered_unbinds_the_driver(imagerctl, machine, board, bound_driver):
    board.fit("mt9m111")
    stderr = imagerctl("-b", 0, "get", "R0:0", status=3).stderr
    [command] = re.findall("unbind it: (.*)", stderr)
    machine.shell(command.replace("sudo ", ""))
    assert imagerctl("-b", 0, "get", "R0:0").stdout == "0x143A\n"


def test_probe_names_the_bound_driver(imagerctl, board, bound_driver):
    board.fit("mt9m111")
    devices = imagerctl.on(0).json("probe", status=None)["devices"]
    assert [(device["address"], device["driver"]) for device in devices] == [(0x5D, bound_driver)]
    assert writes(board.events()) == []


def test_adapter_is_found_by_path_and_by_name(imagerctl, machine, board):
    board.fit("mt9d011")
    for bus in ("/dev/i2c-0", machine.shell(f"cat {ADAPTER}/name").strip()):
        assert imagerctl("-b", bus, "get", "chip_version").stdout == "0x1511\n"


def test_name_that_two_adapters_share_is_refused(imagerctl, machine, board):
    board.fit("mt9d011")
    machine.shell("cd /sys/class; mount -t tmpfs twins i2c-dev; cd i2c-dev; mkdir i2c-0 i2c-10;"
                  "echo twin | tee i2c-0/name > i2c-10/name")
    try:
        stderr = imagerctl("-b", "twin", "get", "chip_version", status=3).stderr
    finally:
        machine.run("umount", "/sys/class/i2c-dev")
    assert "2 I2C adapters" in stderr and " 0  twin" in stderr and " 10  twin" in stderr
    assert board.events() == []


def test_probe_without_a_bus_lists_adapters_and_touches_none(imagerctl, board):
    board.fit("mt9m111")
    assert "CP2112" in imagerctl("probe").stdout
    assert board.events() == []


def test_probe_all_searches_the_adapters(imagerctl, board):
    board.fit("mt9v111")
    devices = imagerctl.json("probe", "--all")["devices"]
    assert [(device["address"], device["sensor"]) for device in devices] == [(0x5C, "mt9v111")]


def test_missing_adapter_is_answered_with_those_that_exist(imagerctl):
    stderr = imagerctl("-b", 7, "probe", status=3).stderr
    assert "/dev/i2c-7" in stderr and "CP2112" in stderr


def test_missing_i2c_dev_is_named(imagerctl, machine):
    machine.run("rmmod", "i2c-dev")
    try:
        for bus in ([], ["-b", 0]):
            assert "modprobe i2c-dev" in imagerctl(*bus, "probe", status=3).stderr
    finally:
        machine.modprobe("i2c-dev")


def test_missing_permission_names_the_group(imagerctl, forbid):
    forbid("/dev/i2c-0")
    stderr = imagerctl("-b", 0, "probe", status=3).stderr
    assert "permission" in stderr and "i2c group" in stderr
