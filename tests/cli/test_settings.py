"""Options, variables, the bench file, and what all commands share."""

import pytest


@pytest.fixture
def bench(imagerctl):
    (imagerctl.config_home / "imagerctl").mkdir()
    return imagerctl.config_home / "imagerctl/bench.yaml"


def test_a_flag_beats_a_variable_which_beats_the_file(imagerctl, bench):
    bench.write_text("format: 1\nbus: sim:mt9v111\n")
    variable = {"IMAGERCTL_BUS": "sim:mt9v112"}
    assert imagerctl.json("get", "chip_version")["sensor"] == "mt9v111"
    assert imagerctl.json("get", "chip_version", env=variable)["sensor"] == "mt9v112"
    assert (
        imagerctl.json("get", "chip_version", "-bsim:mt9d011", env=variable)["sensor"] == "mt9d011"
    )


def test_bench_keys_take_either_dash(imagerctl, bench):
    bench.write_text("bus: sim:mt9v111\nreset_gpio: a\nstandby-gpio: b\n")
    assert {action.get("line") for action in imagerctl.json("reset")["actions"]} == {"a", "b", None}


@pytest.mark.parametrize(
    "line, reason",
    [
        ("adress: 0x5c", "address"),
        ("clock: 27", "27MHz"),
        ("bus: 2", "twice"),
        ("format: 2", "newer"),
        ("address: [1]", "one value"),
    ],
)
def test_a_bad_bench_file_gives_file_and_line(imagerctl, bench, line, reason):
    bench.write_text(f"bus: sim:mt9v111\n{line}\n")
    error = imagerctl("probe", status=2).stderr
    assert "bench.yaml:2" in error and reason in error


def test_the_simulator_is_never_a_default(imagerctl):
    assert "--bus" in imagerctl("get", "chip_version", status=2).stderr


def test_simulated_results_say_so(imagerctl):
    board = imagerctl.on("sim:mt9m111")
    assert "simulated" in board("probe").stdout and "simulated" in board("dump").stdout
    assert "simulated" in board("get", "R0:0").stderr


def test_quiet_drops_reports_but_not_answers(imagerctl):
    board = imagerctl.on("sim:mt9m111", "-q")
    result = board("set", "R9:0=1")
    assert (result.stdout, result.stderr) == ("", "")
    assert board("get", "R9:0").stdout == "0x0001\n"


@pytest.mark.parametrize(
    "words, reason",
    [
        (["prob"], "probe"),
        (["probe", "--jsn"], "--json"),
        (["get"], "NAME"),
        ([], "--help"),
        (["probe", "--soft"], "does not take"),
        (["context", "a", "b"], "'b'"),
        (["probe", "-b"], "BUS"),
    ],
)
def test_bad_usage_is_exit_2_in_json_too(imagerctl, words, reason):
    error = imagerctl.json(*words, status=2)["error"]
    assert error["status"] == 2 and reason in error["message"] + (error["hint"] or "")


def test_users_text_stays_text(imagerctl):
    name = '"\x1b[31m\udcff'
    assert "\x1b" not in imagerctl("-b", "sim:mt9m111", "get", name, status=2).stderr
    assert '"' in imagerctl.json("-b", "sim:mt9m111", "get", name, status=2)["error"]["message"]


def test_a_full_disk_is_exit_5(imagerctl):
    with open("/dev/full", "w") as full:
        imagerctl("-b", "sim:mt9m111", "dump", stdout=full, status=5)


def test_help_fits_80_columns(imagerctl):
    for words in (["--help"], ["snapshot", "--help"], ["help", "dump"]):
        assert max(map(len, imagerctl(*words).stdout.splitlines())) <= 80


def test_describe_says_how_sure_each_fact_is(imagerctl):
    def entry(sensor, name):
        return imagerctl.json("-s", sensor, "describe", name)["entries"][0]

    assert (entry("mt9v111", "R9:4")["default"], entry("mt9v111", "R9:4")["source"]) == (
        248,
        "datasheet",
    )
    assert entry("mt9m111", "shutter_width")["default"] is None
    assert entry("mt9m111", "frame_counter")["source"] == "sibling"
    assert entry("mt9m111", "ae_enable")["source"] == "driver"


def test_describe_searches_all_profiles_with_no_hardware(imagerctl):
    matches = imagerctl.json("describe", "eclipse")["matches"]
    assert {"mt9d011", "mt9v112"} <= {match["sensor"] for match in matches}
    assert "shutter_width" in imagerctl("describe", "shuter_width", status=2).stderr


def test_the_shipped_profiles_are_listed_and_valid(imagerctl):
    names = ["mt9d011", "mt9m111", "mt9v111", "mt9v112"]
    assert [each["name"] for each in imagerctl.json("profile", "list")["profiles"]] == names
    assert [each["name"] for each in imagerctl.json("profile", "check")["checked"]] == names


def test_a_broken_profile_gives_file_and_line(imagerctl, tmp_path):
    (tmp_path / "mine.yaml").write_text(
        "format: 1\nname: mine\nbus: {addresses: [0x10]}\n"
        "identity: {title: Mine, version: {address: 0, value: 1}}\n"
        "clock: 1MHz\nregisters:\n  0: {name: version, defalt: 1}\n"
    )
    error = imagerctl("profile", "check", "mine.yaml", status=2).stderr
    assert "mine.yaml:7" in error and "default" in error
