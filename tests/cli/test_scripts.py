"""run, check, wait and their reports."""

import json
import signal
import subprocess
import time
from xml.etree import ElementTree

import pytest

from support.wire import transfers, writes


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v111")


@pytest.fixture
def script(write_file):
    return lambda text, name="bench.txt": write_file(text, name)


def test_lines_run_in_order_and_print_as_commands_do(board, script):
    name = script(
        "# comment\n\nimagerctl set 'R9:4=0x284' -q # why\nsleep 1 ms\nget R9:4 \"width\"\n"
    )
    assert board("run", name).stdout == "0x0284\n640\n"
    results = board.json("run", name)["results"]
    assert [(each["line"], each["command"]) for each in results] == [
        (3, "set"),
        (4, "sleep"),
        (5, "get"),
    ]


@pytest.mark.parametrize(
    "line, reason",
    [
        ("sett a=1", "set"),
        ("get shuter_width", "shutter_width"),
        ("set hblank=0x10000", "fit"),
        ("set fps=200", "fps can be"),
        ("set hblank=1", "rule"),
        ("check 'width =='", "width =="),
        ("sleep 10", "unit"),
        ("get 'width", "quote"),
        ("-b 2 get width", "--bus"),
        ("standby on --hold", "--hold"),
        ("run missing_preset", "preset"),
        ("run bench.txt", "deep"),
        ("snapshot -o a.what", "a.what"),
        ("context b", "no contexts"),
        ("wait 'width > 1' --timeout 5", "unit"),
        ("set exposure=1,5ms", "comma"),
        ("set hblank=046", "leading zero"),
        ("dump nothing*", "nothing"),
    ],
)
def test_a_bad_line_anywhere_means_no_write_at_all(board, script, line, reason):
    result = board("--trace", "run", script(f"set vblank=50\n\n{line}\n"), status=2)
    error = result.stderr.partition("imagerctl:")[2]
    assert "bench.txt:3" in error and reason in error
    assert writes(result, "mt9v111") == [] and result.stdout == ""


def test_the_rehearsal_sees_what_earlier_lines_will_have_done(imagerctl, script):
    board = imagerctl.on("sim:mt9d011")
    board("run", script("set hblank_b=200\n"), status=2)
    board("run", script("set R0x20[10]=1\nset hblank_b=200\n"))
    board("run", script("reset\nset hblank_b=200\n"), status=2)
    board("run", script("reset\nset hblank_b=200 --force\n"))


def test_a_script_identifies_once_and_selects_a_page_only_when_it_changes(board, script):
    lines = [
        f"set {name}={value}" for name in ("R0x21:4", "R0x22:4", "R0x21:1") for value in range(50)
    ]
    sent = transfers(board("-a", "0x5c", "--trace", "run", script("\n".join(lines))))
    assert [each.sent[2] for each in sent if not each.is_read and each.sent[0] == 1] == [4, 1, 4, 1]
    assert sum(each.is_read and each.sent == b"\x36" for each in sent) == 1


def test_a_first_line_may_wake_a_sensor_that_does_not_answer(imagerctl, script):
    inverted = imagerctl.on("sim:mt9v111", "--reset-gpio", "rst:inverted")
    inverted("reset")
    board = imagerctl.on("sim:mt9v111", "--reset-gpio", "rst")
    assert board("run", script("reset -q\nget width\n")).stdout == "640\n"


def test_a_failed_check_shows_the_actual_values(board):
    result = board("check", "R9:4 == 0x0284", "fps > 14.9", "format == uyvy", status=1)
    assert result.stdout.splitlines()[0].split() == [
        "FAIL",
        "R9:4",
        "==",
        "0x0284",
        "(R9:4",
        "=",
        "0x00F8)",
    ]
    checks = board.json("check", "R9:4 == 0x0284", "fps > 14.9", status=1)["checks"]
    assert [check["passed"] for check in checks] == [False, True]
    assert checks[1]["values"]["fps"] == pytest.approx(12e6 / 787814)


def test_checks_see_a_fresh_frame(board):
    board(
        "check",
        "frame.mean > 40",
        "frame.dropped == 0",
        "abs(frame.fps - 15.232) < 0.01",
        "frame.clipped < 0.1",
        "frame.sharpness > 0",
        "frame.stddev > 10",
    )
    board("set", "exposure=1ms")
    board(
        "check",
        "frame.mean > 40 && frame.red > 40 && frame.green > 40 && frame.blue > 40",
        status=1,
    )


@pytest.mark.parametrize(
    "expression", ["1 / (width - 640)", "nonsense > 1", "width = 640", "pin.reset"]
)
def test_a_bad_expression_is_not_a_failed_check(board, expression):
    board("check", expression, status=2)


def test_a_failed_check_lets_the_script_go_on_and_a_wait_does_not(board, script):
    result = board(
        "run",
        script("check width == 1\nget width\nwait width == 1 --timeout 50ms\nget height\n"),
        status=1,
    )
    assert "640\n" in result.stdout and "480" not in result.stdout
    assert "bench.txt:3" in result.stderr and "width = 640" in result.stderr


def test_wait_ends_when_its_expression_comes_true(board):
    board("wait", "frame.mean > 0 && frame_counter > 12", "--timeout", "30s")


def test_a_failure_names_the_last_line_that_took_effect(imagerctl, script):
    board = imagerctl.on("sim:mt9d011", "--standby-gpio", "standby")
    name = script(
        "standby on\nset shutter_width=5\nget width\nset swap_address=1\nset shutter_width=6\n"
    )
    assert "bench.txt:4" in board("run", name, status=1).stderr
    assert board("get", "shutter_width").stdout == "0x0005\n"


@pytest.mark.parametrize(
    "text, status, counts",
    [
        ("check 'width == 640' 'height == 480'\n", 0, ("2", "0", "0")),
        ("check 'width == 640' 'height < 4 && 1 > 0'\n", 1, ("2", "1", "0")),
        (
            "check 'width == 640'\nset output_control=0 -f\ncheck '1 / (width - 640)'\n",
            2,
            ("2", "0", "1"),
        ),
        ("nonsense <&\x1b\n", 2, ("1", "0", "1")),
    ],
)
def test_reports_are_valid_and_fail_when_the_run_does(
    board, script, tmp_path, text, status, counts
):
    result = board(
        "run", script(text, "a # SKIP.txt"), "--tap", "--junit", "report.xml", status=status
    )
    suite = ElementTree.parse(tmp_path / "report.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == counts
    assert len(suite.findall("testcase")) == int(counts[0])
    (tmp_path / "report.tap").write_text(result.stdout)
    proved = subprocess.run(
        ["prove", "--exec", "cat", tmp_path / "report.tap"], capture_output=True, text=True
    )
    assert (proved.returncode == 0) == (status == 0) and "Parse errors" not in proved.stdout
    if counts[0] != "1":
        assert "simulated" in suite.get("name") and "simulated" in result.stdout


def test_a_report_is_left_even_with_no_sensor(imagerctl, tmp_path):
    imagerctl("-b", "sim:mt9v111", "-a", "0x48", "check", "1", "--junit", "report.xml", status=3)
    error = ElementTree.parse(tmp_path / "report.xml").find(".//error")
    assert "nothing acknowledged" in error.get("message")


def test_a_signal_leaves_a_failing_report(board, script, tmp_path):
    with board.start("run", script("get width\nsleep 60s\n"), "--junit", "report.xml") as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait(10) == -signal.SIGTERM
    assert ElementTree.parse(tmp_path / "report.xml").find("testsuite").get("errors") == "1"


def test_standard_input_is_answered_line_by_line_and_the_bus_is_held(board):
    with board.start("--json", "run", "-") as process:

        def ask(line):
            print(line, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        assert ask("get R9:4")["values"] == {"R9:4": 248}
        assert ask("set nonsense=1")["error"]["status"] == 2
        with board.start("set", "vblank=77") as other:
            time.sleep(0.3)
            assert ask("set vblank=9")["actions"][0]["new"] == 9
            assert ask("check vblank == 9")["checks"][0]["passed"]
            process.stdin.close()
            assert (process.wait(10), process.stdout.read(), other.wait(10)) == (2, "", 0)


def test_snapshot_runs_a_script_once_the_stream_is_on(imagerctl, script):
    board = imagerctl.on("sim:mt9m111")
    result = board.json(
        "snapshot", "-o", "a.jpg", "--run", script("set size=vga\ncheck width == 640\n")
    )
    assert result["size"] == "640x480"
    assert board("get", "--context", "b", "size").stdout == "640x480\n"
    assert board("context").stdout == "a\n"
    refused = board(
        "--trace", "snapshot", "-o", "b.jpg", "--run", script("snapshot -o c.jpg"), status=2
    )
    assert writes(refused, "mt9m111") == []


TEXT = "# café\nset hblank = 46 exposure=10ms -q\ncheck 'hblank - 1 == 45'\nget hblank\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("latin-1"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.rstrip().encode(),
        TEXT.replace(" ", "\t").encode(),
        TEXT.upper().replace("-Q", "-q").encode(),
        TEXT.replace(" ", "\u00a0").replace("-", "\u2013").replace("'", "\u2019").encode(),
    ],
)
def test_files_as_people_save_them(board, script, data):
    assert board("run", script(data)).stdout.endswith("0x002E\n")
    board("sim", "reset")
    assert board("run", "-", input=data, text=False).stdout.endswith(b"0x002E\n")


@pytest.mark.parametrize(
    "heading, reason", [("1 for mt9d011", "mt9d011"), ("2 for mt9v111", "newer")]
)
def test_a_script_for_another_sensor_or_a_newer_format_is_refused(board, script, heading, reason):
    assert (
        reason
        in board("run", script(f"# imagerctl script {heading}\nget width\n"), status=2).stderr
    )


def test_a_yaml_file_may_be_indented_with_tabs_alone(imagerctl, tmp_path):
    text = (
        "format: 1\nname: mine\nbus:\n\taddresses: [0x10]\n"
        "identity:\n{}title: M\n\tversion: {{address: 0, value: 1}}\n"
    )
    (tmp_path / "mine.yaml").write_text(text.format("\t"))
    imagerctl("profile", "check", "mine.yaml")
    (tmp_path / "mine.yaml").write_text(text.format("  "))
    assert "tab" in imagerctl("profile", "check", "mine.yaml", status=2).stderr
