"""Controls through the binary. The formulas here are the data sheets', not the profiles'."""

import random
import re
import subprocess
from fractions import Fraction

import pytest

from support.wire import SENSORS, writes

each_sensor = pytest.mark.parametrize("sensor", SENSORS)
REQUESTS = 12
MHZ = 10**6

# From reset, at the sheets' own clocks: clock, clocks a row, rows without vertical blanking, and
# the least blanking. The two SoCs start in context A.
TIMING = {
    "mt9m111": (54 * MHZ, 3352, 520, 5),
    "mt9v112": (24 * MHZ, 2 * (648 + 203), 488, 6),
    "mt9v111": (12 * MHZ, 1598, 489, 3),
    "mt9d011": (36 * MHZ, 1948, 1200, 11),
}
RECOMMENDED_GAINS = {code: (code & 0x7F) / 32 * 2 ** bin(code >> 7).count("1")
                     for code in [*range(0x20, 0x40), *range(0xA0, 0x100), *range(0x1C0, 0x200)]}


def board(imagerctl, sensor, clock=None):
    return imagerctl.on(f"sim:{sensor}", "--clock", f"{clock or TIMING[sensor][0]}Hz")


def get(run, *names):
    return list(run.json("get", *names)["values"].values())


def reach(run, name, value):
    """What `set` reports, which `get` must confirm with no rule broken."""
    reached = run.json("set", f"{name}={value}")["controls"][name]["reached"]
    assert get(run, name) == [reached]
    assert run.json("status")["broken_rules"] == []
    return reached


def requests(seed, low, high):
    generator = random.Random(seed)
    return [float(f"{low * (high / low) ** generator.random():.7f}") for _ in range(REQUESTS)]


def closest(wanted, values):
    return pytest.approx(min(values, key=lambda value: abs(value - wanted)), rel=1e-9)


@each_sensor
@pytest.mark.sweep
def test_gain_takes_the_closest_recommended_code(imagerctl, sensor):
    run = board(imagerctl, sensor)
    for wanted in requests(sensor, 1, 15.8):
        reached = reach(run, "gain", wanted)
        assert reached == closest(wanted, RECOMMENDED_GAINS.values())
        assert [RECOMMENDED_GAINS[code] for code in get(run, "red_gain", "green2_gain")] == [
            reached, reached]


@pytest.mark.parametrize("sensor, overhead", [("mt9m111", 0), ("mt9v112", 0), ("mt9d011", 260)])
@pytest.mark.sweep
def test_exposure_takes_the_closest_number_of_rows(imagerctl, sensor, overhead):
    run = board(imagerctl, sensor)
    clock, row, _, _ = TIMING[sensor]
    times = [(rows * row - overhead) / clock for rows in range(1, 10000)]
    for wanted in requests(sensor, 1e-4, 0.5):
        reached = reach(run, "exposure", f"{wanted}s")
        assert reached == closest(wanted, times)
        assert times[get(run, "shutter_width")[0] - 1] == pytest.approx(reached)


def test_mt9v111_trims_exposure_with_the_shutter_delay(imagerctl):
    run = board(imagerctl, "mt9v111")
    clock, row, _, _ = TIMING["mt9v111"]
    k = 2  # R7[4] is set from reset
    times = {(rows, delay): (rows * row - k * 57 - k * delay) / clock
             for rows in range(1, 400) for delay in range((row - 444) // k + 1)}
    for wanted in requests(1, 1e-4, 0.05):
        reached = reach(run, "exposure", f"{wanted}s")
        assert reached == closest(wanted, times.values())
        assert times[tuple(get(run, "shutter_width", "shutter_delay"))] == pytest.approx(reached)


@each_sensor
@pytest.mark.sweep
def test_fps_takes_the_closest_vertical_blanking(imagerctl, sensor):
    run = board(imagerctl, sensor)
    run("set", "exposure=1ms")
    clock, row, rows, least = TIMING[sensor]
    rates = {blank: clock / (row * (rows + blank)) for blank in range(least, 4000)}
    for wanted in requests(sensor, min(rates.values()), max(rates.values())):
        reached = reach(run, "fps", wanted)
        assert reached == closest(wanted, rates.values())
        assert rates[get(run, "vblank")[0]] == pytest.approx(reached)


def other_value(run, name, text, generator):
    """A choice at random, or the present numbers made smaller. None for a read-only control."""
    refusal = run("set", f"{name}=?", status=2).stderr
    if "read-only" in refusal:
        return None
    choices = re.search(r"it takes ([^#\n]+)$", refusal, re.MULTILINE)
    if choices:
        return generator.choice(choices[1].split(", "))
    return re.sub(r"[\d.]+", lambda number: f"{float(number[0]) * 0.75:g}", text)


@each_sensor
@pytest.mark.sweep
def test_every_control_reads_back_from_the_chip_as_reported(imagerctl, sensor):
    run = board(imagerctl, sensor)
    generator = random.Random(sensor)
    taken = []
    for name, text in run.json("status")["text"].items():
        value = other_value(run, name, text, generator)
        if value is None:
            continue
        result = run.json("set", f"{name}={value}", status=None)
        taken.append("error" not in result)
        if taken[-1]:
            assert get(run, name) == [result["controls"][name]["reached"]], f"{name}={value}"
            assert run.json("status")["broken_rules"] == [], f"{name}={value}"
        else:
            assert result["error"]["status"] == 2, result
    assert sum(taken) > len(taken) / 2


def legal_pll_outputs(clock):
    outputs = {}
    for n in range(64):
        for m in range(16, 256):
            detector = Fraction(clock, n + 1)
            if 2 * MHZ <= detector <= 16 * MHZ and 110 * MHZ <= detector * m <= 220 * MHZ:
                outputs.update({(m, n, p): detector * m / (2 * (p + 1)) for p in range(128)})
    return {key: float(out) for key, out in outputs.items() if 36 * MHZ <= out <= 40 * MHZ}


@pytest.mark.parametrize("clock", [6 * MHZ, 13 * MHZ, 19_200_000, 27 * MHZ])
@pytest.mark.sweep
def test_the_pll_takes_the_closest_legal_dividers(imagerctl, clock):
    run = board(imagerctl, "mt9d011", clock)
    outputs = legal_pll_outputs(clock)
    for wanted in requests(clock, min(outputs.values()), max(outputs.values())):
        reached = reach(run, "master_clock", f"{wanted}Hz")
        assert reached == closest(wanted, outputs.values())
        first, second = get(run, "0x66", "0x67")
        assert outputs[first >> 8, first & 0x3F, second & 0x7F] == pytest.approx(reached)


@each_sensor
@pytest.mark.parametrize("operand, way_on", [
    ("exposure=10", r"unit"),
    ("exposure=10MHz", r"\bm?s\b"),
    ("exposure=-1ms", r"can be \S+s to \S+s"),
    ("exposure=1/0s", r"exposure"),
    ("fps=200", r"fps can be [\d.]+ to [\d.]+"),
    ("fps=0", r"fps can be [\d.]+ to [\d.]+"),
    ("fps=nan", r"fps"),
    ("gain=0", r"gain can be 1 to (15\.875|31\.75)"),
    ("gain=1e300", r"gain"),
    ("size=9000x9000", r"can be \d+ to \d+"),
    ("size=0x0", r"can be \d+ to \d+"),
    ("size=320", r"#x#.*qvga"),
    ("zoom=0", r"zoom can be 1 to"),
    ("mirror=sideways", r"off, on"),
    ("row_time=1ms", r"read-only"),
])
def test_bad_input_names_the_way_on_and_writes_nothing(imagerctl, sensor, operand, way_on):
    result = board(imagerctl, sensor)("--trace", "set", "flip=on", operand, status=2)
    message = result.stderr[result.stderr.index("imagerctl:"):]
    assert operand in message
    assert re.search(way_on, message, re.DOTALL), message
    assert writes(result, sensor) == []


@pytest.mark.parametrize("command", [("set", "gain=2", "flicker=50"), ("get", "flicker")])
def test_a_control_of_other_sensors_is_said_to_be_lacking(imagerctl, command):
    result = board(imagerctl, "mt9d011")("--trace", *command, status=2)
    assert "mt9d011 has no flicker control" in result.stderr
    assert "mt9m111, mt9v111, mt9v112" in result.stderr
    assert writes(result) == []


def test_a_misspelt_control_gets_a_suggestion(imagerctl):
    message = board(imagerctl, "mt9d011")("set", "exposur=1ms", status=2).stderr
    assert "unknown name" in message and "exposure" in message


@pytest.fixture(scope="module")
def comma_locale(tmp_path_factory):
    """The environment of a user who writes 0,01."""
    directory = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", directory / "de_DE"],
                   check=True)
    return {"LOCPATH": directory, "LC_ALL": "de_DE"}


@each_sensor
@pytest.mark.parametrize("name, asked, spellings", [
    ("exposure", 0.01, ["10ms", "10 ms", "10MS", "10000us", "10000µs", "10000μs", "0.01s",
                        "1/100s"]),
    ("size", "320x240", ["320x240", "320X240", "qvga", "QVGA"]),
])
@pytest.mark.sweep
def test_all_spellings_are_one_value_in_any_locale(imagerctl, comma_locale, sensor, name, asked,
                                                   spellings):
    run = board(imagerctl, sensor)
    results = [run.json("--dry-run", "set", f"{name}={spelling}", env=locale)
               for spelling in spellings for locale in ({"LC_ALL": "C"}, {}, comma_locale)]
    assert results[0]["controls"][name]["asked"] == asked
    assert all(result == results[0] for result in results)


@each_sensor
def test_the_order_of_operands_does_not_matter(imagerctl, sensor):
    run = board(imagerctl, sensor)
    operands = ["exposure=10ms", "gain=2", "size=qvga", "fps=12"]
    forth = run.json("--dry-run", "set", *operands)
    assert run.json("set", *reversed(operands))["controls"] == forth["controls"]
    assert get(run, *forth["controls"]) == [each["reached"] for each in forth["controls"].values()]


@each_sensor
def test_a_window_without_a_place_is_centred(imagerctl, sensor):
    width, height = {"mt9m111": (1280, 1024), "mt9d011": (1600, 1200)}.get(sensor, (640, 480))
    whole = f"400x320+{(width - 400) // 2}+{(height - 320) // 2}"
    report = board(imagerctl, sensor).json("set", "window=400x320")["controls"]["window"]
    assert (report["asked"], report["reached"]) == (whole, whole)


@each_sensor
def test_a_rule_refuses_yields_to_force_and_then_blocks_nothing(imagerctl, sensor):
    run = board(imagerctl, sensor)
    blank, least = ("hblank", 9) if sensor == "mt9v111" else ("vblank", TIMING[sensor][3])
    nearest = f"the nearest legal value is {least}"
    refusal = run("--trace", "set", f"{blank}=1", status=2)
    assert nearest in refusal.stderr and "--force" in refusal.stderr
    assert writes(refusal, sensor) == []

    assert nearest in run("--force", "set", f"{blank}=1").stderr
    assert get(run, blank) == [1]
    run("set", "gain=2", "exposure=5ms", "mirror=on")
    broken, = run.json("status")["broken_rules"]
    assert nearest in broken
    screen = run("status").stdout.splitlines()
    assert any(line.startswith("broken") for line in screen)
    assert len(screen) < 24 and max(map(len, screen)) <= 80

    run("set", f"{blank}={least}")
    assert run.json("status")["broken_rules"] == []


@each_sensor
def test_status_from_reset_fits_one_screen(imagerctl, sensor):
    result = imagerctl.on(f"sim:{sensor}")("status")
    screen = (result.stdout + result.stderr).splitlines()
    assert "none broken" in result.stdout
    assert len(screen) < 24 and max(map(len, screen)) <= 80


def registers_read(run, *command):
    """By the names that the trace gives them, so not what it takes to find the sensor."""
    return set(re.findall(r" r(?: [0-9a-f]{2})+  +(\w+)$", run("--trace", *command).stderr,
                          re.MULTILINE)) - {"identifying", "page"}


@each_sensor
def test_a_control_reads_only_what_it_depends_on(imagerctl, sensor):
    run = board(imagerctl, sensor)
    assert registers_read(run, "get", "gain_red") == {"red_gain"}
    run("set", "gain=2")
    read = registers_read(run, "set", "gain_blue=3")
    assert "blue_gain" in read
    assert not [name for name in read if re.search("window|blank|shutter|size", name)]
    for operand in ("exposure=5ms", "fps=10"):
        read = registers_read(run, "set", operand)
        assert "window_width" in read
        assert not [name for name in read if re.search("gain|gamma|pattern|offset", name)]
