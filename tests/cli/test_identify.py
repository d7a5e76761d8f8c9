import json

import pytest

from support import SOURCE
from support.wire import PAGE_REGISTER, SENSORS, transfers, writes

VERSIONS = {"mt9m111": 0x143A, "mt9v112": 0x1229, "mt9v111": 0x823A, "mt9d011": 0x1511}
PAGES = [
    ("mt9m111", 0),
    ("mt9m111", 1),
    ("mt9m111", 2),
    ("mt9v112", 0),
    ("mt9v112", 1),
    ("mt9v112", 2),
    ("mt9v111", 1),
    ("mt9v111", 4),
]


def other_chip(tmp_path, values):
    """A simulated chip at 0x48 that matches no profile: not even its own, as 0xEF reads 0."""
    registers = "\n".join(
        f"  {address}: {{name: word_{address}, default: {value}}}"
        for address, value in values.items()
    )
    path = tmp_path / "other.yaml"
    path.write_text(
        "format: 1\nname: other\nbus: {addresses: [0x48]}\n"
        "identity: {title: Other, version: {address: 0xEE, also_at: 0xEF, value: 0xEEEE}}\n"
        f"clock: 1MHz\nregisters:\n{registers}\n"
    )
    return path


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("strap", ["", "@0x48"])
def test_probe_tells_each_sensor_at_either_address(imagerctl, sensor, strap):
    result = imagerctl.on(f"sim:{sensor}{strap}").json("probe")
    usual = 0x5C if sensor == "mt9v111" else 0x5D
    assert [
        (d["address"], d["sensor"], d["chip_version"], d["driver"]) for d in result["devices"]
    ] == [(0x48 if strap else usual, sensor, VERSIONS[sensor], None)]
    assert result["simulated"] is True


@pytest.mark.parametrize("sensor, page", PAGES)
def test_a_sensor_is_found_on_any_page_and_left_there(imagerctl, sensor, page):
    board = imagerctl.on(f"sim:{sensor}")
    board("set", f"page={page}")
    assert board.json("probe")["devices"][0]["sensor"] == sensor
    board("dump")
    board("set", "shutter_width=100", "ae_enable=0")
    board("set", "shutter_widht=1", status=2)
    assert board.json("get", "page")["values"]["page"] == page


def test_a_new_colour_matrix_does_not_hide_an_mt9v111(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    board("set", *(f"R{address}:1=1" for address in (2, 3, 4, *range(9, 18))))
    assert board.json("probe")["devices"][0]["sensor"] == "mt9v111"


def test_when_reads_cannot_decide_only_a_named_sensor_gets_the_page_write(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    board("set", "R0x26:2=1", "R0x27:2=1", "R0x2B:2=1", "R0x2C:2=1", "page=2")
    refused = board("--trace", "get", "chip_version", status=3)
    assert "--sensor" in refused.stderr and writes(refused) == []
    assert board("-s", "mt9m111", "get", "chip_version", "page").stdout == "0x143A\n0x0002\n"


def test_a_wrong_version_stops_the_command_unless_forced(imagerctl):
    board = imagerctl.on("sim:mt9v112", "-s", "mt9m111")
    refused = board("--trace", "set", "R9:0=1", status=3)
    assert "mt9v112" in refused.stderr and writes(refused) == []
    board("--force", "set", "R9:0=1")


@pytest.mark.parametrize(
    "options", [[], *(["-s", sensor] for sensor in SENSORS), ["-s", "mt9m111", "--force"]]
)
def test_a_thermometer_is_never_written(imagerctl, tmp_path, options):
    board = imagerctl.on(f"sim:{other_chip(tmp_path, {0: 0x1900, 2: 0x4B00, 3: 0x5000})}")
    result = board("--trace", *options, "set", "R9:0=1", status=3)
    assert "0x1900" in result.stderr and writes(result) == []


def test_a_temperature_that_equals_a_chip_version_is_no_sensor(imagerctl, tmp_path):
    board = imagerctl.on(f"sim:{other_chip(tmp_path, {0: 0x1511})}")
    assert writes(board("--trace", "set", "R9=1", status=3)) == []


def test_a_relative_is_named_and_its_window_start_is_not_taken_for_a_page(imagerctl, tmp_path):
    board = imagerctl.on(f"sim:{other_chip(tmp_path, {0: 0x8232, 1: 1})}")
    device = board.json("probe", status=3)["devices"][0]
    assert (device["sensor"], device["chip_version"], device["relative"]) == (
        None,
        0x8232,
        "MT9V011",
    )
    assert writes(board("--trace", "-s", "mt9v111", "dump", status=3)) == []


def test_a_swapped_id_is_recognised(imagerctl, tmp_path):
    result = imagerctl.on(f"sim:{other_chip(tmp_path, {0: 0x3A14})}")("probe", status=3)
    assert "mt9m111" in result.stdout and "swapped" in result.stdout


def test_two_sensors_need_an_address(imagerctl):
    board = imagerctl.on("sim:mt9m111@0x5d,mt9v112@0x48")
    assert "--address" in board("get", "R0:0", status=2).stderr
    assert board("-a", "0x48", "get", "R0:0").stdout == "0x1229\n"
    assert board("-s", "mt9m111", "get", "R0:0").stdout == "0x143A\n"


def test_an_eight_bit_address_is_understood_with_a_note(imagerctl):
    result = imagerctl.on("sim:mt9m111")("-a", "0xBA", "get", "R0:0")
    assert "0xBA" in result.stderr and "0x5d" in result.stderr


def test_no_answer_is_said_in_words(imagerctl):
    result = imagerctl.on("sim:mt9m111")("-a", "0x48", "get", "R0:0", status=3)
    assert "nothing acknowledged at 0x48" in result.stderr and result.stdout == ""


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("low", [False, True])
def test_get_takes_at_most_six_transfers(imagerctl, sensor, low):
    address = "0x48" if low else "0x5c" if sensor == "mt9v111" else "0x5d"
    board = imagerctl.on(f"sim:{sensor}@{address}", "-a", address)
    for name in ["shutter_width"] + (["ae_target"] if PAGE_REGISTER[sensor] else []):
        assert 1 <= len(transfers(board("--trace", "get", name))) <= 6


@pytest.mark.parametrize("sensor", SENSORS)
def test_a_burst_stays_off_the_page_and_low_byte_registers_and_unlisted_addresses(
    imagerctl, sensor
):
    result = imagerctl.on(f"sim:{sensor}")("--trace", "--json", "dump")
    listed = {(r["page"], r["address"]) for r in json.loads(result.stdout)["registers"]}
    page = 1 if sensor == "mt9v111" else 0
    bursts = 0
    for each in transfers(result):
        if not each.is_read:
            page = each.sent[2]
        elif len(each.received) > 2:
            covered = range(each.sent[0], each.sent[0] + len(each.received) // 2)
            assert PAGE_REGISTER[sensor] not in covered
            assert all((page, address) in listed for address in covered)
            bursts += 1
    assert bursts > 3


def test_a_users_profile_hides_the_shipped_one(imagerctl, tmp_path):
    mine = tmp_path / "profiles"
    mine.mkdir()
    shipped = (SOURCE / "profiles/mt9d011.yaml").read_text()
    (mine / "mt9d011.yaml").write_text(shipped.replace("anti_eclipse_control", "black_sun"))
    imagerctl("-b", "sim:mt9d011", "dump", "black_sun", env={"IMAGERCTL_PROFILE_PATH": mine})
