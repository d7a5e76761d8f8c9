"""Saved dumps and i2cdump text: reading them, and bringing a sensor back to them."""

import json
import random

import pytest

from support import SOURCE
from support.wire import SENSORS, transfers, writes

# These stop, reset or move the sensor, which a random state should not.
DISRUPTIVE = {"reset", "ifp_reset", "page", "clock_control", "power", "address_swap", "outputs"}
# Registers that only the sensor changes, and that the simulator lets a user write all the same.
MEASURED = ("_now", "_counter", "_measure", "awb_position", "ae_luma_average", "program_status")
# Bits that start something, and so are never restored.
TRIGGERS = {"mt9m111": "program_advance.advance", "mt9v112": "program_advance.advance",
            "mt9v111": "flash_control.xenon_on"}
HEADING = "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n"
# An MT9M111's core page: version 0x143A, a shutter width of 0x0284, and one read that failed.
CORE_TABLE = (HEADING + "00: 3a14 0c00 1e00 0004 0005 8401 2a00 XXXX \n"
              "08: 1100 8402                               \n")


@pytest.fixture
def save(tmp_path):
    def write(content, name="saved.json"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name
    return write


def words(board):
    return {(each["page"], each["name"]): each["value"] for each in board.json("dump")["registers"]}


def by_hand(sensor, *registers, **more):
    """A dump with a line for each (page, address, value), the first of them on line 2."""
    lines = [json.dumps(dict(zip(("page", "address", "value"), each))) for each in registers]
    head = json.dumps({"schema": 1, "sensor": sensor, **more})[:-1]
    return head + ', "registers": [\n' + ",\n".join(lines) + "\n]}\n"


def random_settings(board, chance):
    """Lines of which the rules will refuse some; what is left is a legal state."""
    controls = board.json("describe")["entries"][0]["controls"]
    lines = [f"set exposure={chance.randint(1, 30)}ms", f"set gain={chance.randint(1, 7)}",
             f"set gain_red={chance.randint(1, 7)}", f"set fps={chance.randint(5, 14)}",
             f"set size={chance.choice(['qvga', 'qqvga', 'cif'])}"]
    for name in chance.sample(sorted(set(controls) - DISRUPTIVE), 15):
        choices = board.json("describe", name)["entries"][0].get("choices")
        if choices:
            lines.append(f"set {name}={chance.choice(choices)}")
    lines += [f"{line} --context {chance.choice('ab')}" for line in lines]
    for each in board.json("dump")["registers"]:
        if each["name"] not in DISRUPTIVE and not each["name"].endswith(MEASURED):
            flipped = 1 << chance.randrange(16) | 1 << chance.randrange(8)
            lines.append(f"set {each['name']}={each['value'] ^ flipped}")
    chance.shuffle(lines)
    return lines


def scramble(board, sensor, seed):
    chance = random.Random(f"{sensor} {seed}")
    if sensor == "mt9d011":
        board("set", f"master_clock={chance.randint(37, 40)}MHz")
    board("run", "-", input="\n".join(random_settings(board, chance)) + "\n", status=None)
    if sensor in TRIGGERS:
        board("set", f"{TRIGGERS[sensor]}=0")
    if sensor != "mt9v111" and seed % 2:  # else the contexts stay as mixed as they came out
        board("context", chance.choice("ab"))
    if sensor == "mt9d011":
        assert board("get", "pll_bypass").stdout == "0\n"


@pytest.mark.parametrize("seed, start", [(1, "reset"), (2, "another state")])
@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.sweep
def test_a_random_state_comes_back_through_each_format(imagerctl, save, sensor, seed, start):
    # Named, as a fingerprint need not survive the scrambling.
    board = imagerctl.on(f"sim:{sensor}", "--sensor", sensor)
    fresh = words(board)
    scramble(board, sensor, seed)
    state = words(board)
    assert sum(state[key] != fresh[key] for key in state) > len(state) / 4
    files = [save(board("dump", "--json").stdout),
             save(board("dump", "--as", "script").stdout, "saved.txt"),
             save(board("dump", "--as", "ini").stdout, "saved.ini")]
    for name in files:
        board("reset", "--soft")
        if start == "another state":
            scramble(board, sensor, seed + 100)
        board("diff", "saved.json", status=1)
        board("run", name, *(["--preset", "imagerctl"] if name.endswith(".ini") else []))
        assert words(board) == state, name
        board("diff", "saved.json")


def test_the_pll_is_bypassed_programmed_powered_and_given_time(imagerctl, save):
    board = imagerctl.on("sim:mt9d011")
    board("set", "master_clock=40MHz")
    name = save(board("dump", "--json").stdout)
    board("set", "master_clock=38MHz")
    actions = board.json("run", name)["actions"]
    steps = [each.get("address", "sleep") for each in actions]
    clock = [(at, each["written"] >> 14) for at, each in enumerate(actions) if steps[at] == 0x65]
    # Bit 15 of R0x65 bypasses, and bit 14 powers down.
    assert [bits for _, bits in clock] == [0b10, 0b11, 0b11, 0b10, 0b00]
    assert clock[1][0] < steps.index(0x66) < steps.index(0x67) < clock[3][0]
    assert actions[clock[3][0] + 1]["seconds"] >= 0.001
    assert (steps[-1], actions[-1]["written"]) == (0xF2, 0x800B)


def test_dividers_alone_still_go_by_the_pll_sequence(imagerctl, save):
    board = imagerctl.on("sim:mt9d011")
    board("set", "master_clock=40MHz")
    result = board("--trace", "run", save(by_hand("mt9d011", (0, 0x66, 0x2808))))
    assert writes(result) == ["65 a0 00", "65 e0 00", "66 28 08", "65 a0 00", "65 20 00"]


def test_no_reset_trigger_hold_or_address_swap_is_replayed(imagerctl, save):
    board = imagerctl.on("sim:mt9d011")
    name = save(by_hand("mt9d011", (0, 0x00, 0x1511), (0, 0x0D, 0x8443), (0, 0xC0, 0x8001)))
    assert writes(board("--trace", "run", name)) == ["0d 00 40", "c0 00 01"]
    board("set", "swap_address=1")
    board("run", save(by_hand("mt9d011", (0, 0x0D, 0))))
    assert board("get", "reset").stdout == "0x0400\n"


def test_loops_are_off_while_what_they_own_is_written(imagerctl, save):
    board = imagerctl.on("sim:mt9m111")
    # Both exposure (bit 14 of R6:1) and white balance (bit 1) move the red gain.
    sent = writes(board("--trace", "run", save(by_hand("mt9m111", (0, 0x2D, 0x30)))), "mt9m111")
    assert sent == ["06 00 02", "06 00 00", "2d 00 30", "06 00 02", "06 40 02"]


@pytest.mark.parametrize("sensor", SENSORS)
def test_the_global_gain_does_not_overwrite_the_colours(imagerctl, save, sensor):
    board = imagerctl.on(f"sim:{sensor}")
    board("set", "global_gain=0x30", "red_gain=0x41", "blue_gain=0x42")
    names = [save(board("dump", "--json").stdout),
             save(board("dump", "--json", "global_gain").stdout, "part.json")]
    board("reset", "--soft")
    for name in names:
        board("run", name)
        assert board("get", "green1_gain", "red_gain", "blue_gain").stdout.split() == [
            "0x0030", "0x0041", "0x0042"]


def test_standby_ends_first_and_comes_back_last(imagerctl, save):
    board = imagerctl.on("sim:mt9m111")
    board("standby", "on", "--soft")
    actions = board.json("run", save(board("dump", "--json").stdout))["actions"]
    changes = [[(field["name"], field["new"]) for field in each.get("fields", [])]
               for each in actions if each["action"] == "write"]
    assert changes[:2] == [[("soc_standby", 0)], [("standby", 0)]]
    assert changes[-2:] == [[("standby", 1)], [("soc_standby", 1)]]


def test_a_reserved_register_is_written_only_where_it_differs(imagerctl, save):
    name = save(by_hand("mt9v111", (4, 0x27, 0x0024), (4, 0x28, 0x0001)))
    assert writes(imagerctl.on("sim:mt9v111")("--trace", "run", name), "mt9v111") == ["28 00 01"]


def test_the_page_is_left_as_found(imagerctl, save):
    board = imagerctl.on("sim:mt9m111")
    name = save(board("dump", "--json").stdout)
    board("set", "page=1")
    sent = [each.sent.hex() for each in transfers(board("--trace", "run", name))
            if each.sent[0] == 0xF0 and not each.is_read]
    assert sent[-1] == "f00001"


def test_a_broken_rule_is_a_warning(imagerctl, save):
    board = imagerctl.on("sim:mt9d011")
    assert "17 to 1632 columns" in board("run", save(by_hand("mt9d011", (0, 4, 10)))).stderr
    assert board("get", "window_width").stdout == "0x000A\n"


def test_a_sidecar_is_a_dump(imagerctl):
    board = imagerctl.on("sim:mt9v111")
    board("snapshot", "--set", "size=qqvga", "-o", "frame.raw")
    board("reset", "--soft")
    board("run", "frame.raw.json")
    assert board("get", "size").stdout == "160x120\n"


@pytest.mark.parametrize("resave", [
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.upper().rstrip(),
    lambda text: text.replace(" ", "\u00a0").replace("\n", "\n\n"),
    lambda text: text.replace(" ", "\t") if "{" in text else text.replace("00: ", "00:\t"),
], ids=["bom", "utf-16", "capitals", "pasted", "tabs"])
@pytest.mark.parametrize("text", [by_hand("mt9m111", (0, 9, 0x0284)), CORE_TABLE],
                         ids=["json", "i2cdump"])
def test_dumps_as_people_save_them(imagerctl, save, text, resave):
    board = imagerctl.on("sim:mt9m111")
    board("run", "--page", "0", save(resave(text), "dump.txt"))
    assert board("get", "shutter_width").stdout == "0x0284\n"


def test_i2cdump_words_are_swapped_and_unread_ones_are_no_values(imagerctl, save):
    board = imagerctl.on("sim:mt9m111")
    name = save("$ i2cdump -y -r 0-9 1 0x5d w\n" + CORE_TABLE + "$\n", "core.txt")
    sent = writes(board("--trace", "run", "--page", "core", name), "mt9m111")
    assert sent[1:-1] == ["01 00 0c", "02 00 1e", "03 04 00", "04 05 00", "05 01 84", "06 00 2a",
                          "08 00 11", "09 02 84"]


def test_an_i2cdump_range_keeps_its_columns_and_may_show_its_page(imagerctl, save):
    board = imagerctl.on("sim:mt9v111")
    board("run", save(HEADING + "00:      0400 1400                          \n", "core.txt"))
    assert board("get", "R2:4").stdout == "0x0014\n"


GOOD = (0, 9, 100)
BAD_DUMPS = [
    (by_hand("mt9m111", GOOD, (0, 8, 20))[:-12], 3, "truncated"),
    (by_hand("mt9m111", GOOD, (0, 8, 20)).replace("20", "2 0"), 3, "damaged"),
    (by_hand("mt9m111", GOOD) + "note: simulated\n", 4, "damaged"),
    (by_hand("mt9m111", GOOD, (0, 8, 65536)), 3, "does not fit"),
    (by_hand("mt9m111", GOOD, (0, 256, 1)), 3, "does not fit"),
    (by_hand("mt9m111", GOOD, (0, 8, -1)), 3, '"value"'),
    (by_hand("mt9m111", GOOD, (0, 8, 1.5)), 3, '"value"'),
    (by_hand("mt9m111", GOOD, (0, 8, None)), 3, '"value" is missing'),
    (by_hand("mt9m111", GOOD, (7, 8, 1)), 3, "no page 7"),
    (by_hand("mt9m111", GOOD, GOOD), 3, "given twice"),
    (by_hand("mt9m111", GOOD, error={"message": "no answer"}), 1, "command that failed"),
    (by_hand("mt9v112", GOOD), 1, "of an mt9v112, not of an mt9m111"),
    (by_hand("mt9m111", GOOD, schema=2), 1, "newer"),
    ('{"schema": 1, "values": {}}', 1, "no dump"),
    ("", 1, "no dump"),
    (CORE_TABLE.rstrip()[:-2], 3, "truncated"),
    (CORE_TABLE.split("08:")[0] + "0", 3, "truncated"),
    (CORE_TABLE.replace("08:", "10:"), 3, "missing or repeated"),
    (CORE_TABLE.replace("0c00 ", ""), 3, "missing or repeated"),
    (HEADING + "08:\t8402\n", 2, "columns"),
    (CORE_TABLE.replace("3a14", "1115"), 1, "of an mt9d011, not of an mt9m111"),
    (CORE_TABLE.replace("3a14", "0019"), 1, "ID 0x1900"),
    (HEADING + "f0: 0100\n", 1, "--page says 0"),
    (HEADING + "00: XXXX XXXX\n", 1, "no word that was read"),
    ("     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n00: 14 00\n", 1, "mode w"),
]


@pytest.mark.parametrize("text, line, cause", BAD_DUMPS, ids=[each[2] for each in BAD_DUMPS])
def test_a_bad_dump_is_refused_with_its_line(imagerctl, save, text, line, cause):
    result = imagerctl.on("sim:mt9m111")("--trace", "run", "--page", "0", save(text), status=2)
    assert f"saved.json:{line}: " in result.stderr and cause in result.stderr
    assert writes(result, "mt9m111") == []


def test_an_i2cdump_of_no_known_page_asks_for_it(imagerctl, save):
    assert "--page" in imagerctl.on("sim:mt9m111")("run", save(CORE_TABLE), status=2).stderr


@pytest.mark.parametrize("entry, cause", [
    ("{field: pll_bypass, park: 2}", "2"),
    ("{field: pll_bypass, park: 1, back: soon}", "last or never"),
    ("{field: pll_bypass, park: 1, wait: 60s}", "'wait' is 0 to"),
    ("{field: pll_bypass, park: 1, guards: [pll_m]}", "not a register"),
])
def test_a_profile_with_a_bad_restore_entry_is_refused(imagerctl, save, entry, cause):
    text = (SOURCE / "profiles/mt9d011.yaml").read_text().replace("include:", "# include:")
    line = text.splitlines().index("restore:") + 2
    name = save(text.replace("\nrestore:\n", f"\nrestore:\n  - {entry}\n"), "mt9d011.yaml")
    result = imagerctl("profile", "check", name, status=2)
    assert cause in (result.stdout + result.stderr).split(f"mt9d011.yaml:{line}: ")[1]
