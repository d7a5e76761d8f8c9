"""Faults of the data lines: seeded sweeps over files made here, and over the simulated boards.

IMAGERCTL_SWEEP=N makes the sweeps N times as large, and pytest's -s shows their figures.
"""

import collections
import os

import numpy as np
import pytest

from support import wiring
from support.wiring import HEIGHT, KINDS, WIDTH, Fault

pytestmark = pytest.mark.sweep

SCALE = int(os.environ.get("IMAGERCTL_SWEEP", "1"))
# Thresholds may be fitted to the first group only, or the manual's figures mean nothing.
PHOTOGRAPHS = {"tuning": ("astronaut.png", "newtonscradle.gif"),
               "held-out": ("chelsea.png", "cockatoo.mp4", "realshort.mp4")}
SIGMAS = (0.5, 1, 2, 3, 5)
Y, X = np.indices((HEIGHT, WIDTH))


def data_bus(result):
    """The rung's outcome, and its findings."""
    outcome, = (rung["outcome"] for rung in result["rungs"] if rung["name"] == "data bus")
    return outcome, [finding for finding in result["findings"] if finding["rung"] == "data bus"]


def examine(imagerctl, port, name):
    (imagerctl.directory / "frame.raw").write_bytes(wiring.stored(port, name))
    return data_bus(imagerctl.json("doctor", "frame.raw", "--size", f"{WIDTH}x{HEIGHT}",
                                   "--format", name, status=None))


def grade(fault, outcome, findings):
    if not findings:
        return outcome
    if [finding["lines"] for finding in findings] != [fault.lines]:
        return "wrong lines"
    return "right" if wiring.finding_for(fault).items() <= findings[0].items() else "lines only"


def any_view(group, random):
    return wiring.view_of(wiring.photograph(random.choice(PHOTOGRAPHS[group])), random)


def sweep(imagerctl, cases, scene_from, random):
    """The cases of each grade."""
    grades = collections.defaultdict(list)
    for case in range(cases):
        name, sigma = wiring.any_format(random), random.choice(SIGMAS)
        count = wiring.line_count(name)
        fault = wiring.any_fault(KINDS[case % len(KINDS)], count, random)
        port = wiring.on_the_port(wiring.noisy(scene_from(random), sigma, random), name,
                                  full_range=random.random() < 0.5)
        outcome, findings = examine(imagerctl, wiring.through(fault, port, count), name)
        grades[grade(fault, outcome, findings)].append((name, sigma, fault, findings))
    print({name: len(graded) for name, graded in grades.items()})
    return grades


@pytest.mark.parametrize("group", PHOTOGRAPHS)
@pytest.mark.unsanitized
def test_the_sweep_names_the_right_fault_and_lines_and_never_others(imagerctl, group):
    cases = 140 * SCALE
    grades = sweep(imagerctl, cases, lambda random: any_view(group, random),
                   np.random.default_rng(1))
    assert grades["wrong lines"] == grades["passed"] == []
    assert len(grades["right"]) >= 0.95 * cases, grades["cannot tell"]


def as_colour(plane):
    return np.dstack([plane] * 3).astype(float)


def texture(_, random):
    period = random.integers(1, 9)
    weave = random.choice([X // period % 2, (X // period + Y // period) % 2,
                           random.random(X.shape), np.sin(X * 2 / period) ** 2])
    dark, light = np.sort(random.uniform(0, 255, 2))
    return as_colour(dark + (light - dark) * weave) * random.uniform(0.8, 1, 3)


def gapped(view, random):
    """Few levels, spread out by a gamma table."""
    levels = random.choice([32, 64, 128, 256])
    return np.rint(255 * (np.rint((view / 255).clip(0, 1) ** 2.2 * levels) / levels) ** (1 / 2.2))


def bars(*_):
    return 191.0 * np.dstack([(7 - X * 8 // WIDTH) >> bit & 1 for bit in (1, 2, 0)])


SCENES = {
    "ordinary": lambda view, random: view,
    "dark": lambda view, random: view * random.uniform(0.01, 0.5),
    "dark with a lamp": lambda view, random: np.where(
        as_colour(np.hypot(X - 99, Y - 99) < 20), 255, view * random.uniform(0.05, 0.5)),
    "flat": lambda view, random: np.zeros_like(view) + random.uniform(0, 255, 3),
    "misty": lambda view, random: random.uniform(40, 160) + view * random.uniform(0.05, 0.35),
    "saturated": lambda view, random: view * random.uniform(2, 20) + random.uniform(0, 160),
    "grey": lambda view, random: as_colour(view[..., 1]),
    "textured": texture,
    "gapped": gapped,
    "bars": bars,
    "ramp": lambda view, random: as_colour(X * random.choice([0.25, 0.8, 1, 2, 4]) % 256),
}


@pytest.mark.unsanitized
def test_healthy_frames_raise_no_finding(imagerctl):
    random = np.random.default_rng(2)
    outcomes = collections.Counter()
    alarms = []
    for case in range(20 * len(SCENES) * SCALE):
        kind, name = list(SCENES)[case % len(SCENES)], wiring.any_format(random)
        sigma = 0 if random.random() < 0.3 else random.choice(SIGMAS)
        scene = SCENES[kind](any_view(random.choice(list(PHOTOGRAPHS)), random), random)
        port = wiring.on_the_port(wiring.noisy(scene, sigma, random), name, random.random() < 0.5)
        outcome, findings = examine(imagerctl, port, name)
        outcomes[outcome] += 1
        alarms += [(kind, name, sigma, finding) for finding in findings]
    print(dict(outcomes))
    assert alarms == []
    assert outcomes["passed"] > outcomes.total() / 4


@pytest.mark.unsanitized
def test_a_fault_in_a_poor_scene_is_never_put_on_other_lines(imagerctl):
    def poor_scene(random):
        return SCENES[random.choice(list(SCENES)[1:])](any_view("tuning", random), random)

    grades = sweep(imagerctl, 70 * SCALE, poor_scene, np.random.default_rng(3))
    assert grades["wrong lines"] == grades["passed"] == []


@pytest.mark.parametrize("name", ["grbg10", "rggb10p", "grbg8+2", "grey12", "grey16"])
@pytest.mark.parametrize("replicated", [False, True])
def test_eight_bits_scaled_up_are_no_fault(imagerctl, name, replicated):
    random = np.random.default_rng(4)
    scene = wiring.noisy(any_view("tuning", random), 1, random)
    eight = wiring.on_the_port(scene, name[:4] + "8")
    port = (eight * (257 if replicated else 256)) >> 16 - wiring.DEPTHS[name[4:]]
    port = wiring.pack_samples(port, name) if name.endswith("8+2") else port
    assert examine(imagerctl, port, name)[1] == []


def test_low_lines_exchanged_under_heavy_noise_are_neither_named_nor_passed(imagerctl):
    random = np.random.default_rng(5)
    port = wiring.on_the_port(wiring.noisy(64 + any_view("tuning", random) / 2, 12, random),
                              "grbg10")
    swapped = wiring.through(Fault("swapped", [0, 1]), port, 10)
    assert examine(imagerctl, swapped, "grbg10") == ("cannot tell", [])


@pytest.mark.parametrize("sensor, name, kinds", [
    ("mt9m111", "uyvy", KINDS[0:2]), ("mt9v112", "rgb565", KINDS[2:5]),
    ("mt9v111", "yuyv", KINDS[5:7]), ("mt9d011", "grbg10", KINDS[4:5])])
def test_each_fault_of_a_simulated_board_is_named(imagerctl, sensor, name, kinds):
    board = imagerctl.on(f"sim:{sensor}")
    board("set", f"format={name}")
    random = np.random.default_rng(6)
    board("sim", "fault", "noise=2")
    assert data_bus(board.json("doctor", status=None)) == ("passed", [])
    for kind in KINDS if SCALE > 1 else kinds:
        fault = wiring.any_fault(kind, wiring.line_count(name), random)
        lines = ",".join(map(str, fault.lines))
        operand = {"shorted-and": f"shorted={lines}", "shorted-or": f"shorted={lines},or",
                   "reversed": kind, "shifted": f"shifted={fault.shift:+}"}
        board("sim", "fault", "none")
        board("sim", "fault", "noise=2", operand.get(kind, f"{kind}={lines}"))
        assert grade(fault, *data_bus(board.json("doctor", status=1))) == "right", fault
