"""The README and the manual are true: their examples run, and they agree with --help.

Examples run in bash, on the simulator, with the stand-ins of STAND_INS. Lines of the tools in
NOT_RUN and OWN_SCRIPTS get a check of their syntax and of the paths that they name. Any other line
fails.
"""

import json
import re
import shlex
import subprocess

import pytest
import yaml
from PIL import Image, ImageChops, ImageStat

from support import BINARY, SOURCE, manual
from support.runner import expect_status

BOARD = "sim:mt9m111"
STAND_INS = {
    r"(-b |--bus |IMAGERCTL_BUS=|bus: )(1|/dev/i2c-1)\b": rf"\g<1>{BOARD}",
    # The simulated board brings its own capture.
    r"--capture /dev/\w+|export IMAGERCTL_CAPTURE=/dev/\w+|capture: /dev/\w+": "",
    r"\bffplay -$": "ffmpeg -v error -i - -frames:v 3 -f null -",
    r"\bbuild/imagerctl\b": "imagerctl",
}
RUN = {"imagerctl", "export", "jq"}
# These need hardware, root or a network, or they build and run the tests themselves.
NOT_RUN = {"media-ctl", "sudo", "meson", "ninja", "git", "tar", "cd", "dpkg-buildpackage",
           "python3"}
OWN_SCRIPTS = ("tests/", ".ci/", "debian/", "./quickstart")

VENDOR_FILES = {
    "sensor.ini": "[VGA 30 fps]\nREG = 0, 0x09, 0x0284\n",
    "camera.cfg": "[camera parameter]\nTYPE = MT9M111\nI2C_MODE = 1\nI2C_ADDR = 0xBA\n"
                  "[register parameter][dev3][inf2]\nREG = 0x09, 0x0284\n",
}
MADE_FILES = {
    "frame.raw": ["snapshot", "-o", "frame.raw"],
    "report.json": ["doctor", "--report", "report.json"],
}

# The commands of the profile page's walk-through need its made-up chip, and have their own test.
EXAMPLES = [each for path in [manual.README, *manual.PAGES] for each in manual.examples(path)
            if not (each.section == "WRITING ONE" and each.text.startswith("$ "))]
# A block that opens with a comment of one file name is that file, for the blocks that use it.
LISTED_FILES = {found[1]: each.text for each in EXAMPLES
                if (found := re.match(r"# (\w+\.\w+)\n", each.text))}
MAIN = manual.sections("imagerctl.1")
COMMANDS = {heading.split()[0]: f"{heading}\n{text}"
            for heading, text in manual.split_at("##", MAIN["COMMANDS"]).items()}


def simulated(text):
    for real, stand_in in STAND_INS.items():
        text = re.sub(real, stand_in, text, flags=re.MULTILINE)
    return text


def shell(imagerctl, script, *options):
    define = f'imagerctl() {{ {shlex.quote(str(BINARY))} "$@"; }}\n'
    return expect_status(imagerctl.execute(
        ["bash", "-eu", "-o", "pipefail", *options, "-c", define + script], input=None, text=True,
        env=imagerctl.environment({"IMAGERCTL_BUS": BOARD})), 0)


def provide_files(imagerctl, text):
    for name, content in {**VENDOR_FILES, **LISTED_FILES}.items():
        (imagerctl.directory / name).write_text(content)
    for name, words in MADE_FILES.items():
        if name in text and f"> {name}" not in text:
            imagerctl.on(BOARD)(*words)


def program_of(line):
    words = shlex.split(line, comments=True)
    return next((word for word in words if not re.match(r"\w+=", word)), "")


def check_unrun(imagerctl, line):
    shell(imagerctl, line, "-n")
    for word in shlex.split(line, comments=True):
        if word.startswith(OWN_SCRIPTS):
            assert (SOURCE / word).exists(), line


def check_commands(imagerctl, text):
    script = []
    for line in simulated(text.replace("\\\n", "")).splitlines():
        if not shlex.split(line, comments=True):
            continue
        program = program_of(line)
        if program in NOT_RUN or program.startswith(OWN_SCRIPTS) or "| sudo " in line:
            check_unrun(imagerctl, line)
            continue
        assert program in RUN, f"no rule covers this example: {line}"
        finds_fault = "doctor" in line and any(" sim fault " in each for each in script)
        script.append(f"{line} && exit 9 || [ $? = 1 ]" if finds_fault else line)
    provide_files(imagerctl, text)
    shell(imagerctl, "\n".join(script))
    for name in re.findall(r"(?:-o|--junit) (\w+\.\w+)", "\n".join(script)):
        assert (imagerctl.directory / name).stat().st_size > 0


def check_transcript(imagerctl, text):
    """Standard output and error together, word for word. A line of ... stands for any lines."""
    commands = re.findall(r"^\$ (.*)", text, re.MULTILINE)
    script = "".join(f"echo {shlex.quote('$ ' + each)}\n{simulated(each)}\n" for each in commands)
    printed = shell(imagerctl, "exec 2>&1\n" + script).stdout
    pattern = "".join(r"(?:(?!\$ ).*\n)+" if line == "..." else re.escape(line) + "\n"
                      for line in text.splitlines())
    assert re.fullmatch(pattern, printed), printed


def check_file(imagerctl, text, name, *words):
    (imagerctl.directory / name).write_text(simulated(text))
    imagerctl(*words)


@pytest.mark.parametrize("example", EXAMPLES, ids=str)
def test_example_works(imagerctl, example):
    text = example.text
    if text.startswith("$ "):
        check_transcript(imagerctl, text)
    elif example.document.startswith("imagerctl-profile") and re.match(r"(#.*\n)* *\w+:", text):
        assert isinstance(yaml.safe_load(text), dict)
    elif text in LISTED_FILES.values():
        check_file(imagerctl, text, "listed.test", "-b", BOARD, "run", "listed.test")
    elif text.startswith("format: 1\n"):
        check_file(imagerctl, text, "bench.yaml", "--bench", "bench.yaml", "reset", "--hard")
    elif text.startswith('{"schema"'):
        check_file(imagerctl, text, "dump.json", "-b", BOARD, "run", "dump.json")
    elif text.startswith("SUBSYSTEM=="):  # udev's rules
        assert re.fullmatch(r'([A-Z]+==?"[^"]+"(, |\n))+', text)
    else:
        check_commands(imagerctl, text)


@pytest.mark.parametrize("text", ["frobnicate --now\n", "imagerctl get no_such_name\n",
                                  "tests/no-such-script\n", "$ imagerctl context\nb\n"])
def test_a_wrong_example_is_noticed(imagerctl, text):
    with pytest.raises(AssertionError):
        test_example_works(imagerctl, manual.Example("README.md", "", 1, text))


@pytest.mark.parametrize("path", [manual.README, *manual.PAGES], ids=lambda path: path.name)
def test_no_example_stands_outside_a_block(path):
    assert not re.findall(r"\n\n(?:\t|    )(?:\w+=\S+ )*(?:imagerctl -|python3 |sudo |tests/).*",
                          manual.prose(path))


@pytest.mark.parametrize(
    "habit, ours", manual.table(manual.sections("imagerctl-wiring.7")["FROM OTHER TOOLS"]))
def test_each_habit_has_a_working_counterpart(imagerctl, habit, ours):
    shell(imagerctl, habit, "-n")
    shell(imagerctl, f"imagerctl --reset-gpio gpiochip0:17 --standby-gpio gpiochip0:27 {ours}")


def test_pad_formats_are_the_kernels():
    page = (SOURCE / "man/imagerctl-wiring.7.scd").read_text()
    named = set(re.findall(r"\b[A-Z0-9]+_[12]X\d+\w*", page))
    with open("/usr/include/linux/media-bus-format.h") as header:
        assert named and named <= set(re.findall(r"MEDIA_BUS_FMT_(\w+)", header.read()))


def test_the_readmes_picture_is_what_its_transcript_takes(imagerctl, tmp_path):
    check_transcript(imagerctl, next(e.text for e in EXAMPLES if e.text.startswith("$ ")))
    kept = SOURCE / "man/first.jpg"
    assert kept.stat().st_size < 30_000
    with Image.open(kept) as shown, Image.open(tmp_path / "first.jpg") as taken:
        assert shown.size == taken.size
        assert max(ImageStat.Stat(ImageChops.difference(shown, taken)).mean) < 2


def test_the_readme_links_to_every_page_and_to_nothing_missing():
    links = {SOURCE / link for link in re.findall(r"\]\(([^)#:]+)\)", manual.README.read_text())}
    assert set(manual.PAGES) <= links
    assert all(link.exists() for link in links)


def long_options(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def listed_options(text):
    return set(re.findall(r"^  (?:-\w,|   ) (--[a-z-]+)", text, re.MULTILINE))


def test_help_and_manual_have_the_same_commands_and_common_options(imagerctl):
    text = imagerctl("--help").stdout
    commands = text.split("Commands:\n")[1].split("\n\n")[0]
    assert set(re.findall(r"^  (\w+)", commands, re.MULTILINE)) == set(COMMANDS)
    terms = "\n".join(re.findall(r"^\*-.*", MAIN["OPTIONS"], re.MULTILINE))
    assert listed_options(text) == long_options(terms)
    assert (set(re.findall(r"-(\w), (--\S+)", text))
            == set(re.findall(r"\*-(\w)\*, \*(--[a-z-]+)", terms)))


@pytest.mark.parametrize("command", COMMANDS)
def test_help_and_manual_give_a_command_the_same_options(imagerctl, command):
    common = listed_options(imagerctl("--help").stdout)
    own = listed_options(imagerctl(command, "--help").stdout) - common
    assert long_options(COMMANDS[command]) - common == own


JSON_SAMPLES = {
    "probe": ["probe"], "dump": ["dump"], "get": ["get gain"], "set": ["set gain=2"],
    "context": ["context b"], "status": ["status"], "sleep": ["sleep 1ms"], "diff": ["diff d.json"],
    "snapshot decode": ["snapshot --context a --count 2 -o f.raw",
                        "snapshot --context a --stats", "decode f.raw -o f.jpg"],
    "reset standby": ["reset", "standby off"], "describe": ["describe gain", "describe blank"],
    "run": ["run camera.test", "run d.json"], "check wait": ["check 1", "wait 1"],
    "doctor": ["doctor", "snapshot --context a -o f.raw", "doctor f.raw"],
    "profile": ["profile list", "profile check mt9v111"],
    "sim": ["sim reset", "sim scene", "sim fault"],
}


def keys_within(value):
    if isinstance(value, dict):
        return set(value) | keys_within(list(value.values()))
    return set().union(*map(keys_within, value)) if isinstance(value, list) else set()


def test_every_command_has_json_samples():
    assert set(" ".join(JSON_SAMPLES).split()) == set(COMMANDS)


@pytest.mark.parametrize("commands", JSON_SAMPLES)
def test_json_keys_are_the_documented_ones(imagerctl, tmp_path, commands):
    board = imagerctl.on(BOARD)
    provide_files(imagerctl, "")
    (tmp_path / "d.json").write_text(json.dumps(board.json("dump", "shutter_width")))
    results = [result for words in JSON_SAMPLES[commands]
               if (result := board.json(*words.split())) and words.split()[0] in commands]
    common, entries = MAIN["OUTPUT"].split("Each command adds")
    term = re.escape(", ".join(f"*{name}*" for name in commands.split()))
    documented = set(re.findall(r'"(\w+)"', re.search(rf"^{term}\n(\t.*\n)+", entries, re.M)[0]))
    assert documented <= keys_within(results)
    assert set().union(*results) <= documented | set(re.findall(r'"(\w+)"', common))


def test_each_documented_pixel_format_decodes(imagerctl, tmp_path):
    names = set(re.findall(r"\*(\w[\w+-]*)\*", MAIN["PIXEL FORMATS"])) - {"format"}
    assert len(names) > 20
    for name in names:
        imagerctl("decode", "-", "--size", "8x8", "--format", name, "--count", 1, "-o", "f.png",
                  input=" " * 128)


def test_every_variable_that_the_program_reads_is_documented():
    read = {name for path in (SOURCE / "src").rglob("*.c")
            for name in re.findall(r'"(IMAGERCTL_[A-Z_]+)"', path.read_text())}
    assert read == set(re.findall(r"IMAGERCTL_[A-Z_]+", MAIN["ENVIRONMENT"]))


def mandoc(*options, page):
    return subprocess.run(["mandoc", *options], input=page, capture_output=True, text=True)


def render(source, tidy):
    """As man/meson.build does."""
    page = subprocess.check_output(["scdoc"], input=source.read_text(), text=True)
    awk = ["awk", "-f", SOURCE / "man/tidy.awk"]
    return subprocess.check_output(awk, input=page, text=True) if tidy else page


@pytest.mark.parametrize("source", manual.PAGES, ids=lambda path: path.stem)
def test_mandoc_finds_nothing_at_any_level(source):
    """-Wall includes style. scdoc's own output has warnings, which man/tidy.awk removes."""
    result = mandoc("-Tlint", "-Wall", page=render(source, tidy=True))
    assert (result.returncode, result.stdout + result.stderr) == (0, "")


@pytest.mark.parametrize("source", manual.PAGES, ids=lambda path: path.stem)
def test_tidying_keeps_every_word_in_its_font(source):
    def body(tidy):
        lines = mandoc("-Tascii", "-Owidth=1000", page=render(source, tidy)).stdout.splitlines()
        return " ".join(lines[1:-1]).split()

    assert body(tidy=True) == body(tidy=False) != []
