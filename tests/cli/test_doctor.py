"""doctor's ladder on a simulated bench, its reports, and the failures that real benches have."""

import base64
import getpass
import json
import os
import pty
import re
import signal
import socket

import pytest

SENSORS = ["mt9m111", "mt9v112", "mt9v111", "mt9d011"]
RUNGS = ["adapter", "driver", "pins", "answer", "identity", "bus quality", "power", "rules",
         "frames", "size", "rate", "data bus", "picture"]
FRAME_RUNGS = RUNGS[RUNGS.index("frames"):]
PINS = ("--reset-gpio", "r", "--standby-gpio", "s", "--oe-gpio", "o")


@pytest.fixture
def camera(imagerctl):
    """The smallest frames: 320x240 in context A, 640x480 in B."""
    return imagerctl.on("sim:mt9v112")


def ids(result):
    return [finding["id"] for finding in result["findings"]]


def outcomes(result):
    return {rung["name"]: rung["outcome"] for rung in result["rungs"]}


def only_finding(camera, *options):
    finding, = camera.json("doctor", *options, status=1)["findings"]
    assert finding["message"] and finding["remedy"]
    return finding


def writes(trace):
    """The traced transfers that carry more than a register pointer."""
    return re.findall(r"trace: 0x\w\w w \w\w (\w\w \w\w) ", trace)


def save_state(camera):
    (camera.directory / "before.json").write_text(camera("dump", "--json").stdout)
    return camera("get", "R0xF0:0").stdout


def assert_as_saved(camera, page):
    camera("diff", "before.json")
    assert camera("get", "R0xF0:0").stdout == page


@pytest.mark.parametrize("sensor", SENSORS)
def test_healthy_bench_has_no_findings_and_is_left_as_found(imagerctl, sensor):
    camera = imagerctl.on(f"sim:{sensor}", *PINS[:4])
    (camera.directory / "before.json").write_text(camera("dump", "--json").stdout)
    result = camera.json("doctor")
    assert result["findings"] == []
    assert list(outcomes(result)) == RUNGS
    assert {name for name, outcome in outcomes(result).items() if outcome != "passed"} <= {
        "data bus"}
    assert [result["size"], result["format"]] == camera("get", "size", "format").stdout.split()
    camera("diff", "before.json")


@pytest.mark.parametrize("fault, options, found, rung, words", [
    ("no-adapter", (), "no-adapter", "adapter", "does not exist"),
    ("no-permission", (), "no-permission", "adapter", "no permission"),
    ("driver=mt9m111", (), "driver-bound", "driver", "'mt9m111'.*unbind it: write.*--force.*undo"),
    ("no-clock", (), "no-answer", "answer", "0x48, .*0x5d; no other chip.*CLKIN"),
    ("no-clock other-chip=0x4b", PINS, "no-answer", "answer", "at 0x4b; RESET# is released"),
    ("held-in-reset", PINS, "held-in-reset", "answer", "RESET# is asserted"),
    ("other-strap", ("-a", "0x5d"), "other-strap", "answer", "--address 0x48"),
    ("swapped-id", (), "swapped-id", "identity", "0x2912"),
    ("chip-id=0x1519", (), "relative", "identity", "0x1519"),
    ("chip-id=0x4242", (), "unknown-chip", "identity", "0x4242"),
    ("no-clock other-chip=0x48", (), "unknown-chip", "identity", "0x48.*CLKIN"),
    ("flaky-reads=20", (), "unsteady-reads", "bus quality", r"\d+ of 100 reads"),
    ("stuck-bit=5", (), "stuck-bit", "bus quality", "bit 5"),
    ("fail-transfer=30,onwards", (), "bus-failure", "bus quality", "nothing acknowledged"),
    ("held-in-standby", PINS, "in-standby", "power", "STANDBY is asserted"),
    ("no-frames", ("--timeout", "50ms"), "no-frames", "frames", "PIXCLK"),
    ("outputs-off", ("--timeout", "50ms"), "no-frames", "frames", "OE#"),
])
def test_ladder_stops_at_a_fault_and_tries_nothing_that_depends_on_it(camera, fault, options, found,
                                                                      rung, words):
    camera("sim", "fault", *fault.split())
    result = camera.json("doctor", *options, status=1)
    finding = result["findings"][0]
    assert (finding["id"], finding["rung"]) == (found, rung)
    assert re.search(words, f"{finding['message']} {finding['remedy']}", re.S)
    assert outcomes(result)[rung] == "failed"
    assert list(outcomes(result))[:len(RUNGS)] == RUNGS
    assert {outcomes(result)[name] for name in FRAME_RUNGS[1:]} == {"not tried"}
    assert "size" in result and "format" in result
    assert max(map(len, camera("doctor", *options, status=1).stdout.splitlines())) <= 80


@pytest.mark.parametrize("fault, found", [
    ("busy-line=reset", "line-busy"), ("fail-transfer=20", "marginal-bus"),
    ("fail-transfer=175", "marginal-bus"), ("drops=4", "dropped-frames"),
])
def test_ladder_goes_on_past_a_lesser_fault(camera, fault, found):
    camera("sim", "fault", fault)
    result = camera.json("doctor", *PINS, status=1)
    assert ids(result) == [found]
    assert (outcomes(result)["rate"], outcomes(result)["picture"]) == ("passed", "passed")


@pytest.mark.parametrize("command, found, cure", [
    (("standby", "on", "--soft"), "in-standby", ("standby", "off")),
    (("set", "outputs=off"), "outputs-off", ("set", "outputs=on")),
    (("set", "-f", "reset.core_reset=1"), "held-in-reset", ("doctor", "--reset")),
    (("set", "-f", "hblank=20"), "broken-rule", ("reset",)),
])
def test_state_of_the_registers_is_named_and_its_remedy_works(camera, command, found, cure):
    camera(*command)
    assert only_finding(camera)["id"] == found
    assert only_finding(camera)["id"] == found, "doctor itself cures nothing"
    camera(*cure)
    camera("doctor")


def test_other_sensor_than_the_one_named_is_a_finding(camera):
    assert only_finding(camera, "-s", "mt9m111")["id"] == "wrong-sensor"


@pytest.mark.parametrize("fault", ["chip-id=0x1519", "swapped-id", "no-clock other-chip=0x48"])
def test_unidentified_chip_is_never_written(camera, fault):
    camera("sim", "fault", *fault.split())
    assert writes(camera("--trace", "doctor", status=1).stderr) == []


@pytest.mark.parametrize("sensor, setup, true, stated", [
    ("mt9v112", (), 27, 24), ("mt9v112", ("exposure=200ms",), 25, 24),
    ("mt9d011", ("master_clock=40MHz", "size=400x300"), 27, 24),
])
def test_frames_tell_the_true_clock(imagerctl, sensor, setup, true, stated):
    camera = imagerctl.on(f"sim:{sensor}", "--clock", f"{stated}MHz")
    if setup:
        camera("set", *setup)
    camera("sim", "fault", f"clock={true}MHz")
    finding, = [f for f in camera.json("doctor", status=1)["findings"] if f["rung"] == "rate"]
    assert (finding["id"], finding["clock"]) == ("wrong-clock", true * 1e6)
    assert f"{true} MHz, not the stated {stated} MHz" in finding["message"]
    assert outcomes(camera.json("--clock", f"{true}MHz", "doctor", status=None))["rate"] == "passed"


def test_assumed_clock_that_differs_is_a_finding(camera):
    camera("sim", "fault", "clock=27MHz")
    assert "not the assumed 24 MHz" in only_finding(camera)["message"]


def test_dry_run_writes_nothing_and_passes_nothing_that_needs_a_write(camera):
    run = camera("--json", "--trace", "-n", "doctor", "--reset")
    assert all(" f0 " in line for line in run.stderr.splitlines() if writes(line))
    result = outcomes(json.loads(run.stdout))
    assert result["bus quality"] == "cannot tell"
    assert {result[name] for name in ["reset", "pins", *FRAME_RUNGS]} == {"not tried"}


def test_saved_dump_is_judged_by_its_registers_alone(imagerctl, camera):
    camera("set", "outputs=off")
    save_state(camera)
    result = imagerctl.on("before.json").json("doctor", status=1)
    assert (ids(result), result["size"]) == (["outputs-off"], "320x240")
    assert [name for name, outcome in outcomes(result).items() if outcome != "not tried"] == [
        "power", "rules"]


def test_recording_has_no_rate_and_may_hold_one_frame(camera):
    camera("snapshot", "--context", "a", "-o", "one.raw")
    result = outcomes(camera.json("--capture", "one.raw", "doctor"))
    assert [result[name] for name in ("frames", "size", "rate", "picture")] == [
        "passed", "cannot tell", "not tried", "passed"]
    with open(camera.directory / "one.raw", "ab") as file:
        file.write(bytes(640))
    assert only_finding(camera, "--capture", "one.raw")["id"] == "wrong-size"
    assert only_finding(camera, "--capture", "missing.raw")["id"] == "no-capture-device"


@pytest.mark.parametrize("fault, found, lines", [
    ("swapped=3,6", "swapped-lines", [3, 6]), ("swapped=0,1", "swapped-lines", [0, 1]),
    ("stuck-low=2", "stuck-line", [2]), ("shorted=1,5", "shorted-lines", [1, 5]),
])
def test_dark_scene_is_replaced_by_the_ramp_which_is_put_back(camera, fault, found, lines):
    camera("sim", "fault", "black", fault)
    page = save_state(camera)
    result = camera.json("doctor", "--context", "b", status=1)
    assert result["used_test_pattern"] and result["size"] == "640x480"
    assert [(f["id"], f["lines"]) for f in result["findings"] if "lines" in f] == [(found, lines)]
    assert_as_saved(camera, page)


@pytest.mark.parametrize("sensor", SENSORS[:3])
def test_ramp_on_a_sound_data_bus_raises_nothing(imagerctl, sensor):
    camera = imagerctl.on(f"sim:{sensor}")
    camera("sim", "fault", "black")
    result = camera.json("doctor", status=1)
    assert (ids(result), outcomes(result)["data bus"]) == (["black"], "passed")


@pytest.mark.parametrize("fault", ["signal={},INT", "fail-transfer={},after"])
def test_all_is_put_back_wherever_it_is_disturbed(camera, fault):
    camera("set", "auto_exposure=off", "R0xF0:0=1")
    camera("sim", "fault", "black")
    page = save_state(camera)
    doctor = ("doctor", "--context", "b", "--skip", 0)
    transfers = camera("--trace", *doctor, status=1).stderr.count("trace: 0x")
    statuses = set()
    for nth in [3, 120, *range(150, transfers, 17)]:
        camera("sim", "fault", "black", fault.format(nth))
        statuses.add(camera(*doctor, status=None).returncode)
        camera("sim", "fault", "none")
        assert_as_saved(camera, page)
    assert statuses == {-signal.SIGINT if "signal" in fault else 1}


def test_terminal_shows_each_rung_once_and_as_it_completes(camera):
    camera("sim", "fault", "slow=5ms")
    ours, theirs = pty.openpty()
    with camera.start("doctor", stdout=theirs, env={"NO_COLOR": 1}) as process:
        os.close(theirs)
        shown = os.read(ours, 4096)
        assert b"adapter" in shown and b"picture" not in shown
        while b"no fault found" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert (process.returncode, shown.count(b"adapter")) == (0, 1)


@pytest.mark.parametrize("arguments, status", [
    (("--size", "8x8"), 2), (("--context", "c"), 2), (("x.raw", "--reset"), 2),
    (("--report", "no/such/report.json"), 5),
])
def test_bad_usage_touches_nothing(camera, arguments, status):
    assert "trace:" not in camera("--trace", "doctor", *arguments, status=status).stderr


def test_report_is_a_dump_and_holds_a_frame_that_decodes(imagerctl):
    camera = imagerctl.on("sim:mt9d011")
    camera("doctor", "--report", "report.json")
    report = json.loads((camera.directory / "report.json").read_text())
    assert (report["report"], report["findings"], list(outcomes(report))) == (1, [], RUNGS)
    assert report["versions"]["imagerctl"] == imagerctl("--version").stdout.split()[1]
    assert "libgpiod" in report["versions"]["libraries"] and report["versions"]["kernel"]
    assert imagerctl("-b", "report.json", "get", "chip_version").stdout == "0x1511\n"
    camera("diff", "report.json")
    imagerctl("-b", "report.json", "doctor", "--report", "report.json", status=2)

    frame = base64.b64decode("".join(report["frame"].pop("base64")), validate=True)
    assert len(frame) == 1600 * 1200 * 2
    (camera.directory / "frame.raw").write_bytes(frame)
    (camera.directory / "frame.json").write_text(json.dumps(report["frame"]))
    assert imagerctl.json("doctor", "frame.raw")["findings"] == []


@pytest.mark.parametrize("arguments", [
    ("-b", "sim:mt9v112", "--capture", "{}/gone.raw"), ("-b", "{}/gone"),
    ("-b", "adapter of wombat"),
    ("{}/flat.raw", "--size", "320x240", "--format", "uyvy"),
    ("-b", "sim:mt9v112", "--capture", "my files/flat.raw"),
])
def test_report_names_no_user_host_or_private_path(imagerctl, arguments):
    home = imagerctl.directory / "my files"
    home.mkdir()
    (home / "flat.raw").write_bytes(bytes(320 * 240 * 2))
    imagerctl("doctor", *[word.format(home) for word in arguments], "--report", "report.json",
              env={"USER": "wombat"}, status=None)
    text = (imagerctl.directory / "report.json").read_text()
    assert json.loads(text)["rungs"]
    for secret in ("wombat", "my files", imagerctl.directory.name):
        assert secret not in text
    for name in (getpass.getuser(), socket.gethostname()):
        assert not re.search(rf"\b{re.escape(name)}\b", text)


@pytest.mark.parametrize("fault, command, status", [
    ("no-clock", ("probe",), 3), ("no-clock", ("snapshot", "-o", "x.jpg"), 3),
    ("no-frames", ("snapshot", "-o", "x.jpg", "--timeout", "50ms"), 4),
])
def test_failed_probe_or_snapshot_points_to_doctor(camera, fault, command, status):
    camera("sim", "fault", fault)
    assert "imagerctl doctor" in camera(*command, status=status).stderr
    assert "doctor" not in camera("snapshot", "-o", "x.gif", status=2).stderr


# Failures from the field that the rungs above do not cover.

def test_nak_is_words_and_never_a_value(camera):
    camera("sim", "fault", "no-clock")
    result = camera("get", "chip_version", status=3)
    assert result.stdout == "" and "nothing acknowledged" in result.stderr


def test_eight_bit_address_is_understood_and_shown_in_both_forms(camera):
    assert "0x5d (0xBA in 8-bit form)" in camera("-a", "0xBA", "-n", "doctor").stdout


def test_write_that_auto_exposure_will_undo_names_the_loop(camera):
    assert "auto_exposure" in camera("set", "shutter_width=100").stderr


def test_write_that_changes_nothing_is_caught_by_reading_back(camera):
    camera("sim", "fault", "stuck-bit=5")
    assert "did not stick" in camera("set", "ae_window_h=0x8020", status=1).stderr


def test_address_without_a_page_is_refused(camera):
    assert writes(camera("--trace", "set", "R5=1", status=2).stderr) == []


def test_self_clearing_bit_is_no_failed_write(imagerctl):
    camera = imagerctl.on("sim:mt9d011")
    camera("set", "reset.restart=1")
    assert camera("get", "reset.restart").stdout == "0\n"


def test_earlier_write_that_mirrored_the_picture_is_shown_by_field(imagerctl):
    camera = imagerctl.on("sim:mt9v111")
    assert "mirror_columns" not in camera("dump", "--changed").stdout
    camera("set", "mirror=on")
    assert "mirror_columns" in camera("dump", "--changed").stdout


def test_colours_survive_a_flip_of_raw_data(imagerctl):
    camera = imagerctl.on("sim:mt9d011")
    camera("set", "size=400x300", "gain_red=3")
    for flip in ("off", "on"):
        camera("set", f"flip={flip}", f"mirror={flip}")
        camera("check", "frame.red > 1.5 * frame.blue")


def test_format_change_keeps_the_clock_edge_and_a_whole_write_shows_it(camera):
    camera("set", "pixclk_edge=rising")
    camera("set", "format=rgb565")
    assert camera("get", "pixclk_edge").stdout == "rising\n"
    assert "pixclk_polarity" in camera("set", "output_format=0").stdout


@pytest.mark.parametrize("fault, words", [
    ("luma-chroma", "luma"), ("line-length=+4", "324"), ("swapped=4,6", "D4.*D6"),
    ("drifting", "still moving"),
])
def test_wrong_picture_is_explained(camera, fault, words):
    camera("sim", "fault", fault)
    assert re.search(words, only_finding(camera)["message"])


def test_snapshot_says_when_the_brightness_is_still_moving(camera):
    camera("sim", "fault", "drifting")
    assert "still moving" in camera("snapshot", "--skip", 20, "-o", "x.jpg").stderr
