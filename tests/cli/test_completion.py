"""What the program offers, and what Tab then does in each real shell."""

import re

import pytest

from support import BINARY, SOURCE, SYSTEM_PATH
from support.runner import Runner
from support.terminal import BACK, SHELLS, Terminal

TOY = (SOURCE / "tests/fixtures/format1/toy.yaml").read_text()
ODD_TITLE = "A $(touch ran) `touch ran` toy: *"
ODD_CHOICE = "a$(>ran)*'b"


def furnish(imagerctl):
    """A user's own profile, and some files."""
    profiles = imagerctl.config_home / "imagerctl/profiles"
    profiles.mkdir(parents=True)
    (profiles / "toy.yaml").write_text(
        TOY.replace("title: A toy", f'title: "{ODD_TITLE}"').replace(
            "controls:\n",
            f'controls:\n  odd: {{fields: [knee_1], choices: {{"{ODD_CHOICE}": [0]}}}}\n'))
    (imagerctl.directory / "broken.yaml").write_text("name: [")
    (imagerctl.directory / "my script.txt").touch()
    (imagerctl.directory / "brew").mkdir()
    return imagerctl


@pytest.fixture
def offered(imagerctl):
    """The words offered at the | in a line, or at its end. "" stands for files."""
    furnish(imagerctl)

    def ask(line, **env):
        before, _, after = line.partition("|")
        words = before.split(" ")
        result = imagerctl("__complete", len(words) - 1, *words, *after.split(), env=env)
        assert result.stderr == ""
        assert not list(imagerctl.sim_dir.iterdir())
        return {answer.split("\t")[0] for answer in result.stdout.splitlines()}
    return ask


@pytest.mark.parametrize("line, expected", [
    ("s", "set snapshot status standby sleep sim"),
    ("_", ""),
    ("get --c", "--clock --capture --context"),
    ("--c| snapshot", "--clock --capture --context --count"),
    ("probe ", ""),
    ("snapshot ", ""),
    ("standby ", "on off"),
    ("standby on ", ""),
    ("profile ", "list check"),
    ("sim ", "reset scene fault"),
    ("sim reset ", ""),
    ("sim fault reversed stuck-", "stuck-low= stuck-high= stuck-bit="),
    ("sim fault flicker=", "flicker=50 flicker=60"),
    ("-bsim:mt9v11", "-bsim:mt9v111 -bsim:mt9v112"),
    ("-b sim:mt9m111,to", "sim:mt9m111,toy"),
    ("-s raw8", "raw8x8 raw8x16"),
    ("-s toy -a ", "0x30 0x31"),
    ("-s toy get --page ", "core pipe"),
    ("get --context=", "--context=a --context=b"),
    ("dump --as j", "json"),
    ("snapshot --as j", "jpeg"),
    ("decode --format uy", "uyvy"),
    ("-s toy run --preset ", ""),
    ("-s toy get co", "columns counter"),
    ("-s toy set co", "columns="),
    ("-s toy set --force co", "columns= counter="),
    ("-s toy get f", "format frame_time"),
    ("-s toy set f", "format="),
    ("-s toy get ord", "order"),
    ("-s toy get R4:0.o", "R4:0.order"),
    ("-s toy get R0x01", "R0x01:0"),
    ("-s toy get mode[", "mode[0] mode[1] mode[2] mode[3] mode[5:4]"),
    ("-s toy set mode[5:4]=", "mode[5:4]=first mode[5:4]=second"),
    ("-s toy set use_b=", "use_b=on use_b=off"),
    ("-s toy snapshot --set size=", "size=tiny"),
    ("-s toy check rows<colu", "rows<columns"),
])
def test_offers(offered, line, expected):
    assert offered(line) == set(expected.split())


def test_files_are_offered_where_one_may_stand(offered):
    for line in ("decode ", "diff a ", "sim scene ", "profile check a ", "snapshot -o ", "-s ./"):
        assert offered(line) == {""}, line
    assert offered("-s toy run ") == {"bright", ""}


def test_the_sensor_comes_from_the_line_then_the_environment_then_the_bench(imagerctl, offered):
    def sensors(line, **env):
        names = offered(line, **env)
        return "knee_1" in names, "shutter_width" in names

    toy, other, both = (True, False), (False, True), (True, True)
    assert sensors("get ") == sensors("-b 99 get ") == both
    assert sensors("-b sim:toy@0x31,mt9m111 get ") == both
    assert sensors("get | -b sim:toy") == toy
    assert sensors("-s ~/.config/imagerctl/profiles/toy.yaml get ") == toy
    (imagerctl.config_home / "imagerctl/bench.yaml").write_text("sensor: toy\n")
    assert sensors("get ") == toy
    assert sensors("get ", IMAGERCTL_SENSOR="mt9m111") == other
    assert sensors("-s toy get ", IMAGERCTL_SENSOR="mt9m111") == toy


def test_a_saved_dump_names_its_sensor(offered):
    dump = SOURCE / "tests/fixtures/format1/dump.json"
    names = offered("get ", IMAGERCTL_BUS=dump)
    assert "shutter_width" in names and "knee_1" not in names


def test_broken_files_offer_nothing(imagerctl, offered):
    for line in ("-s broken.yaml get ", "-b sim:broken.yaml run ", "--bench broken.yaml "):
        assert offered(line) == set(), line
    assert "knee_1" in offered("get ", IMAGERCTL_PROFILE_PATH=imagerctl.directory)


@pytest.mark.parametrize("arguments", [[], ["0"], ["x", "get"], ["5", "get"]])
def test_a_malformed_request_gets_no_answer(imagerctl, arguments):
    result = imagerctl("__complete", *arguments)
    assert result.stdout + result.stderr == ""


@pytest.fixture(scope="module", params=SHELLS)
def shell(request, tmp_path_factory):
    imagerctl = furnish(Runner(tmp_path_factory.mktemp("home")))
    terminal = Terminal(request.param, imagerctl.directory,
                        imagerctl.environment({"PATH": f"{BINARY.parent}:{SYSTEM_PATH}"}))
    terminal.name, terminal.home = request.param, imagerctl.directory
    yield terminal
    terminal.close()


# The X typed after Tab shows whether the shell ended the word.
KEYSTROKES = [
    ("snap\tX", ["snapshot", "X"]),
    ("snapshot --qua\tX", ["--quality", "X"]),
    ("-b sim:to\tX", ["sim:toy", "X"]),
    ("--bus=sim:mt9d\tX", ["--bus=sim:mt9d011", "X"]),
    ("-s toy set expo\tX", ["exposure=X"]),
    ("-s toy set EXPO\tX", ["exposure=X"]),
    ("-s toy set size=\tX", ["size=tiny", "X"]),
    ("-b sim:toy snapshot --set=format=y\tX", ["--set=format=yuyv", "X"]),
    ("-s toy set mode.or\ts\tX", ["mode.order=second", "X"]),
    ("-s toy get mode\\[5:\tX", ["mode[5:4]", "X"]),
    ("-s 'toy' get 'mode[5\tX", ["mode[5:4]", "X"]),
    ('-s toy get "mode[5\tX', ["mode[5:4]", "X"]),
    ("set size=t -s toy" + BACK * 7 + "\t", ["size=tiny", "-s", "toy"]),
    ("get k -s toy" + BACK * 7 + "\t", ["knee_", "-s", "toy"]),
    ("-s toy run bri\tX", ["bright", "X"]),
    ("-s toy run my\tX", ["my script.txt", "X"]),
    ("-s toy run bre\tX", ["brew/X"]),
    ("--bench=bro\tX", ["--bench=broken.yaml", "X"]),
    ("-s toy set odd=\tX", [f"odd={ODD_CHOICE}", "X"]),
    ("-s toy set 'odd=\tX", [f"odd={ODD_CHOICE}", "X"]),
    ('-s toy set "odd=\tX', [f"odd={ODD_CHOICE}", "X"]),
]


def test_tab_completes(shell):
    # zsh takes a bare [ for a subscript, and would refuse to run it as a pattern too.
    bare_bracket = [] if shell.name == "zsh" else [("-s toy get mode[5:\tX", ["mode[5:4]", "X"])]
    wrong = {keys: got for keys, words in KEYSTROKES + bare_bracket
             if (got := shell.words_after(f"imagerctl {keys}")[-len(words):]) != words}
    assert not wrong, str(wrong)
    assert not (shell.home / "ran").exists()


def test_tab_lists_choices_with_descriptions_as_text(shell):
    shell.press("imagerctl -b sim:" + ("\t\t" if "bash" in shell.name else "\t"))
    shell.expect("mt9v112 +toy" if "bash" in shell.name else re.escape(ODD_TITLE))
    assert shell.words_after("") == ["imagerctl", "-b", "sim:"]
    assert not (shell.home / "ran").exists()


def test_tab_with_a_broken_file_leaves_the_line_alone(shell):
    for option in ("-s", "--bench"):
        assert shell.words_after(f"imagerctl {option} broken.yaml get m\tX")[-1] == "mX"
        assert "broken.yaml:" not in shell.screen
