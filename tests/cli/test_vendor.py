"""DevWare .ini and ArduCAM .cfg files. The expected bytes are what the files' lines say."""

import signal

import pytest

from support.wire import transfers, writes

CAMERA = "[camera parameter]\nTYPE = MT9M111\nSIZE = 640, 480\nI2C_MODE = 1\nI2C_ADDR = 0xBA\n"
REGISTERS = "[register parameter]\n"


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9m111")


@pytest.fixture
def save(write_file):
    return lambda text, name="a.ini": write_file(text, name)


@pytest.fixture
def run(board, save):
    """Runs lines as the preset Go, whose first line is line 2."""
    def run_preset(lines, *options, on=board, status=0):
        name = save(f"[Go]\n{lines}\n")
        return on("--trace", "run", name, "--preset", "go", *options, status=status)
    return run_preset


def complaint(result):
    return result.stderr[result.stderr.index("imagerctl:"):]


def test_presets_are_listed_without_hardware(imagerctl, save):
    name = save("//[Not one]\n[B: 30 fps @ 27.0 = x] ; why\n[Python: A]\nprint([1])\n")
    assert imagerctl("run", name).stdout == "B: 30 fps @ 27.0 = x\nPython: A\n"
    assert imagerctl.json("run", name)["presets"] == ["B: 30 fps @ 27.0 = x", "Python: A"]
    assert "just this preset" in imagerctl("run", save("[Only]\nREG=9,1")).stderr


def test_every_form_is_sent_in_order_with_its_repeats(run):
    result = run("REG = 0, 0x0009, 0X284\nreg\t=\t9,644\nBITFIELD = 9, 0x00F0, 3\nLOAD = Sub - 1\n"
                 "FIELD_WR = SHUTTER_WIDTH, 7\nFIELD_WR = READ_MODE_B, MIRROR_ROWS, 1\n"
                 "Load=Sub - 1\n[Unused]\nnonsense\n"
                 "[Hidden: Sub - 1]\nREG_BURST = 0x20, 0x300, 0x40C\nDELAY = 1")
    burst = ["20 03 00", "21 04 0c"]
    assert writes(result, "mt9m111") == [
        "09 02 84", "09 02 84", "09 02 34", *burst, "09 00 07", "20 03 01", *burst]


def test_pages_follow_the_file_and_the_page_found_comes_back(board, run):
    board("set", "R0xF0:0=2")
    result = run("REG=9,100\nREG=0xF0,1\nREG=0xF0,1\nREG=0xA7,320\nREG=0,7,200\nREG=8,20")
    assert "09 00 64, f0 00 01, f0 00 01, " in ", ".join(writes(result))
    assert board("get", "R9:0", "R0xA7:1", "R7:0", "R8:0", "R0xF0:0").stdout.split() == [
        "0x0064", "0x0140", "0x00C8", "0x0014", "0x0002"]


def test_a_file_starts_on_the_page_after_reset(imagerctl, run):
    board = imagerctl.on("sim:mt9v111")
    board("set", "R1:1=4")
    run("REG=0x34,0x0020", on=board)
    assert board("get", "R0x34:1").stdout == "0x0020\n"


def test_odd_writes_are_sent_with_a_note_for_their_line(imagerctl, run):
    result = run("REG=0xFF,10\nREG=0xF9,1\nREG=4,5\nREG=3,1\nREG=3,1200\nREG=0xF1,0",
                 on=imagerctl.on("sim:mt9d011"))
    assert writes(result) == [
        "ff 00 0a", "f9 00 01", "04 00 05", "03 00 01", "03 04 b0", "f1 00 00"]
    notes = [line for line in result.stderr.splitlines() if line.startswith("note: a.ini")]
    assert "a.ini:2:" in notes[0] and "read-only" in notes[0]
    assert "a.ini:3:" in notes[1] and "not listed" in notes[1]
    assert any("a.ini:4:" in each and "17 to 1632" in each for each in notes)
    assert "rows high" not in result.stderr


def test_a_page_held_in_reset_is_written_but_not_read(run):
    result = run("REG=0x0D,0x0028\nREG=1,0xA7,320\nREG=0,0x0D,0x0008")
    assert writes(result, "mt9m111") == ["0d 00 28", "a7 01 40", "0d 00 08"]
    sent = [each.sent.hex() for each in transfers(result)]
    while_held = sent[sent.index("0d0028") + 1:sent.index("0d0008")]
    assert [each for each in while_held if each.startswith("a7")] == ["a70140"]
    assert "a.ini:3: size_x_a is being held in reset" in result.stderr


def test_a_write_that_does_not_stick_fails_once_the_file_is_through(imagerctl, run):
    # The sheet: the address bit cannot be changed while STANDBY is asserted.
    board = imagerctl.on("sim:mt9d011", "--standby-gpio", "gpiochip0:27")
    board("standby", "on")
    result = run("BITFIELD=0x0D,0x0400,1\nREG=9,100", on=board, status=1)
    assert "a.ini:2: the write to reset did not stick" in complaint(result)
    assert writes(result)[-1] == "09 00 64"


def test_a_failure_half_way_names_the_last_line_to_take_effect(imagerctl, run):
    board = imagerctl.on("sim:mt9d011@0x5d,mt9v112@0x48", "-a", "0x5d")
    result = run("REG=9,100\nDELAY=1\nBITFIELD=0x0D,0x0400,1\nREG=9,101", on=board, status=3)
    assert "a.ini:4" in complaint(result) and "take effect was line 2" in complaint(result)
    assert writes(result) == ["09 00 64"]


def test_lines_for_others_are_not_sent(run):
    result = run("SERIAL_REG=0xCA,0,0x16,8:16\nVAR=1,3,2\nVAR8=1,3,2\nXMCLK=27000000\n"
                 "IMAGE=640,480\nSTATE=Auto Exposure,1\nREG=9,1")
    assert writes(result, "mt9m111") == ["09 00 01"]
    assert all(f"a.ini:{line}: not sent" in result.stderr for line in range(2, 8))


@pytest.mark.parametrize("options, said", [
    ((), "a soft reset"), (("--reset-gpio", "gpiochip0:17"), "a pulse on RESET#")])
def test_sensor_reset_uses_the_pin_if_it_is_wired(board, run, options, said):
    before = board("get", "R7:0").stdout
    result = run("REG=7,500\nREG=0xF0,1\nSTATE=Sensor Reset,1\nSTATE=Sensor Reset,0\nREG=9,3",
                 *options)
    assert f"a.ini:5: Sensor Reset is {said}" in result.stderr
    assert ("RESET# asserted" in result.stderr) == bool(options)
    assert board("get", "R7:0", "R9:0").stdout == before + "0x0003\n"


def test_a_poll_waits_while_its_condition_holds_and_always_ends(run):
    run("REG=9,0x50\nPOLL_REG=0,9,0xF0,!=5,DELAY=1,TIMEOUT=3\n"
        "POLL_FIELD=shutter_width,<0x50,DELAY=1,TIMEOUT=3")
    result = run("REG=7,200\nPOLL_REG=9,0xF0,>= 5,DELAY = 1,TIMEOUT = 3\nREG=8,20", status=1)
    assert len([each for each in transfers(result) if each.sent == b"\x09"]) == 3
    assert "a.ini:3" in complaint(result) and "take effect was line 2" in complaint(result)
    assert writes(result, "mt9m111") == ["07 00 c8"]


@pytest.mark.parametrize("line, reason", [
    ("REGG=9,1", "unknown key"), ("REG 9 1", "KEY = VALUE"), ("REG=9", "too few"),
    ("REG=9,1,", "comma"), ("REG=9,010", "leading zero"), ("DELAY=1,5", "decimal comma"),
    ("DELAY=4000000", "limit"), ("REG=9,0x10000", "16-bit"), ("REG=0x301A,1", "mt9m111"),
    ("REG=4,9,1", "page 4"), ("REG=0xF0,7", "page 7"), ("REG_BURST=0xFF,1,2", "0x100"),
    ("BITFIELD=9,0,0", "mask"), ("BITFIELD=9,0x40,0x40", "lowest bit"), ("[Half", "section"),
    ("FIELD_WR=NO_SUCH,1", "vendor's names"), ("FIELD_WR=fps,1", "not one register"),
    ("LOAD=Gone", "no preset"), ("LOAD=Go", "loop"), ("LOAD=A\n[A]\n[a]", "both named"),
    ("POLL_REG=9,1,~1,DELAY=1,TIMEOUT=1", "condition"), ("POLL_REG=9,1,==1,1,1", "TIMEOUT"),
    ("POLL_REG=9,1,==1,DELAY=0,TIMEOUT=4000000000", "at most"),
])
def test_a_bad_line_means_no_write_at_all(run, line, reason):
    result = run(f"REG=7,200\n{line}", status=2)
    assert "a.ini:3" in complaint(result) and reason in complaint(result)
    assert writes(result, "mt9m111") == []


@pytest.mark.parametrize("levels, fan, reason", [(1000, 1, "deep"), (12, 10, "too often")])
def test_loads_are_limited(run, levels, fan, reason):
    text = "".join(f"LOAD={level}\n" * fan + f"[{level}]\n" for level in range(levels))
    assert reason in complaint(run(text + "REG=9,1", status=2))


@pytest.mark.parametrize("name, text, reasons", [
    ("a.ini", "; imagerctl ini 1 for mt9v112\n[x]\nREG=9,1", ("a.ini:1", "mt9v112", "mt9m111")),
    ("a.ini", "; imagerctl ini 2 for mt9m111\n[x]\nREG=9,1", ("a.ini:1", "newer")),
    ("a.ini", ";\n; For the MT9D111\n[x]\nREG=9,1", ("a.ini:2", "MT9D111", "mt9m111")),
    ("a.cfg", CAMERA.replace("MT9M111", "OV7725"), ("a.cfg:2", "OV7725", "mt9m111")),
    ("a.cfg", CAMERA.replace("MODE = 1", "MODE = 3"), ("a.cfg:4", "I2C_MODE 3", "mt9m111")),
    ("a.cfg", CAMERA.replace("MODE = 1", "MODE = 0"), ("a.cfg:7", "I2C_MODE", "mt9m111")),
    ("a.cfg", CAMERA.replace("0xBA", "0x42"), ("a.cfg:5", "0x42", "mt9m111")),
    ("a.cfg", CAMERA + "======CODE_BLOCK_START======\n", ("a.cfg:6", "CODE_BLOCK_END")),
])
def test_a_file_that_is_not_for_this_sensor_is_refused(board, save, name, text, reasons):
    text += f"{REGISTERS[:-1]}[x]\nREG=9,1" if name == "a.cfg" else ""
    result = board("--trace", "run", save(text, name), "--preset", "x", status=2)
    assert all(reason in complaint(result) for reason in reasons)
    assert writes(result, "mt9m111") == []


CFG = CAMERA + """[board parameter]
VRCMD = 0xD7, 0x4600, 0x0100, 1, 0x85
[control parameter]
NAME = Gain
======CODE_BLOCK_START======
[register parameter]
REG = 9, 99
======CODE_BLOCK_END======
[register parameter]
REG = 9, 1 // first
REG =
Delay = 1
I2C_ADDR = 0x18
REG = 9, 98
I2C_ADDR = 0xBA
I2C_MODE = 2
REG = 0x3000, 97
I2C_MODE = 1
[register parameter][dev2]
REG = 9, 2
[register parameter][dev3][inf2]
REG = 9, 3
[register parameter]
REG = 9, 4"""


@pytest.mark.parametrize("options, values", [
    ((), [1, 4]), (("--preset", "dev2"), [1, 2, 4]), (("--preset", "[dev3][INF2]"), [1, 3, 4])])
def test_a_cfg_runs_its_plain_sections_and_one_alternative(board, save, options, values):
    result = board("--trace", "run", save(CFG, "a.cfg"), *options)
    assert writes(result, "mt9m111") == [f"09 00 0{value}" for value in values]
    assert all(f"a.cfg:{line}: not sent" in result.stderr for line in (7, 16))
    assert "a.cfg:19: not sent, nor 1 more" in result.stderr
    assert "waited 1ms" in result.stdout


def test_bytes_in_pairs_make_words(board, save):
    text = CAMERA.replace("MODE = 1", "MODE = 0") + REGISTERS + "REG=9,0x02\nREG=0xF1,0x84"
    board("run", save(text, "a.cfg"))
    assert board("get", "R9:0").stdout == "0x0284\n"


@pytest.mark.parametrize("encode", [
    lambda text: text.encode("utf-16"), lambda text: text.upper().encode("utf-8-sig"),
    lambda text: b"# x\n; \xc6\xd8\xb9\xe2\r\n" + text.replace("\n", "\r\n").encode(),
    lambda text: text.replace(" ", "\u00a0").encode(),
    lambda text: text.replace(" ", "\t").encode(),
])
def test_files_as_people_save_them(board, save, encode):
    result = board("--trace", "run", save(encode(CFG), "settings.txt"))
    assert writes(result, "mt9m111") == ["09 00 01", "09 00 04"]


def test_dry_runs_json_and_tap(board, run):
    result = run("REG=9,5\nREG=0xF0,1\nPOLL_REG=0,9,1,==1,DELAY=1,TIMEOUT=1", "-n")
    assert writes(result, "mt9m111") == [] and "would write shutter_width" in result.stdout
    result = board.json("-n", "run", "a.ini", "--preset", "go")
    assert result["preset"] == "Go" and result["actions"][0]["written"] == 5
    assert any(each.startswith("a.ini:4:") for each in result["notes"])
    assert "not ok 1" in board("run", "a.ini", "--preset", "go", "--tap", status=1).stdout


def test_a_snapshot_or_a_script_must_name_the_preset(board, save):
    save("[Go]\nREG=7,300")
    assert "--preset" in board("snapshot", "-o", "a.png", "--run", "a.ini", status=2).stderr
    assert "--preset" in board("run", save("run a.ini", "s.txt"), status=2).stderr
    assert "vendor" in board("run", "s.txt", "--preset", "Go", status=2).stderr
    result = board("--trace", "snapshot", "-o", "a.png", "--run", "a.ini", "--preset", "Go")
    assert writes(result).count("07 01 2c") == 1


def test_a_signal_stops_a_long_file_and_restores_the_page(board, save):
    name = save("[Go]\nREG=1,0xA7,320\nVAR=1,1,1\n" + "DELAY=10\n" * 5000)
    with board.start("run", name, "--preset", "Go") as process:
        assert "not sent" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "take effect was line 2" in process.communicate(timeout=20)[1]
    assert board("get", "R0xF0:0").stdout == "0x0000\n"
