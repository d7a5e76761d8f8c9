"""Each transfer of each command fails in turn. IMAGERCTL_SWEEP_ALL=1 leaves none out."""

import json
import re
import signal
from collections import Counter

import pytest

from support.sweep import (PINS, Case, Sweep, is_in_reset, named, on_another_page, on_every_sensor,
                           one_sensor_each, points, with_small_frames)
from support.wire import SENSORS

pytestmark = pytest.mark.sweep

MOST_POINTS = 6
# Three in a row outlast the retries, and then the bus recovers.
MANNERS = ("", ",after", ",3", ",3,after", ",onwards", ",after,onwards")
# By the data sheets: the bits that reset, restart a frame or swap the address.
TRIGGERS = {"reset": 0x0423, "ifp_reset": 0x0001, "context_control": 0x8000}

SCRIPT = {"a.run": "set vblank=99\nget hblank\nreset --soft\nset vblank=77\ncheck vblank==77\n"}
VENDOR = {"a.ini": "[Go]\nREG=0,0x0D,0x0001\nREG=0,0x0D,0x0000\nREG=0,0x09,0x0123\n"
                   "BITFIELD=0,0x09,0x00F0,5\n"}
ARDUCAM = "[register parameter]\nREG = 0x09, 0x0123\nREG = 0x0D, 0x0002\nREG = 0x77, 0x0001\n"
SAVED = (("set", "vblank=99"), ("--json", "dump", "--changed", ">", "a.json"), ("reset",))
WITH_SOFT_STANDBY = ("mt9m111", "mt9v112", "mt9d011")
WITH_CONTEXTS = ("mt9m111", "mt9v112", "mt9d011")
TWO = "mt9m111@0x5d,mt9v112@0x48"

CASES = [
    *on_every_sensor("probe", ("probe",)),
    *on_another_page("probe", ("probe",)),
    Case("probe", TWO, ("probe",)),
    Case("ambiguous-set", TWO, ("set", "vblank=99")),
    *on_every_sensor("dump", ("dump",)),
    *on_every_sensor("get", ("get", "chip_version", "exposure")),
    *on_every_sensor("set", ("set", "vblank=99", "shutter_width=77")),
    *on_another_page("set", ("set", "vblank=99", "shutter_width=77")),
    *on_every_sensor("set-controls", ("set", "size=320x240", "gain=2")),
    *[Case("context", sensor, ("context", "a" if sensor == "mt9d011" else "b"))
      for sensor in WITH_CONTEXTS],
    *on_every_sensor("status", ("status",)),
    *on_every_sensor("check", ("check", "vblank > 0", "width > 0")),
    *on_every_sensor("diff", ("diff", "a.json"), SAVED),
    *on_every_sensor("soft-reset", ("reset",), [("set", "vblank=99")]),
    *on_every_sensor("hard-reset", ("reset",), [("set", "vblank=99")], options=PINS),
    *[Case("soft-standby", sensor, ("standby", "on")) for sensor in WITH_SOFT_STANDBY],
    *[Case("soft-wake", sensor, ("standby", "off"), [("standby", "on")])
      for sensor in WITH_SOFT_STANDBY],
    *on_every_sensor("hard-standby", ("standby", "on"), options=PINS),
    *on_every_sensor("hard-wake", ("standby", "off"), [("standby", "on")], options=PINS),
    *on_every_sensor("script", ("run", "a.run"), files=SCRIPT),
    *on_every_sensor("restore", ("run", "a.json"), SAVED),
    *[Case("vendor", sensor, ("run", "a.ini", "--preset", "go"), files={
        "a.ini": VENDOR["a.ini"].replace("=0,", page)})
      for sensor, page in (("mt9m111", "=0,"), ("mt9v112", "=0,"), ("mt9v111", "=4,"),
                           ("mt9d011", "=0,"))],
    *[Case("preset", sensor, ("run", preset)) for sensor, preset in (
        ("mt9m111", "sequencer_video"), ("mt9v112", "sequencer_video"), ("mt9v111", "vga_15fps"),
        ("mt9d011", "global_reset"))],
    Case("pin-preset", "mt9d011,mt9d011", ("run", "two_sensors"), options=PINS),
    *[Case("swap", sensor, ("set", "R0x0D:0[10]=1" if sensor == "mt9v112" else "swap_address=1"))
      for sensor in ("mt9v112", "mt9d011")],
    Case("reset-after-swap", "mt9d011", ("reset",), [("set", "swap_address=1")]),
    Case("pll", "mt9d011", ("set", "master_clock=40MHz")),
    Case("pll-standby", "mt9d011", ("standby", "on"), [("set", "master_clock=40MHz")], PINS),
    *with_small_frames("snapshot", ("snapshot", "--set", "vblank=99", "-o", "a.png")),
    *with_small_frames("doctor", ("doctor",)),
]
# Other ways through the same commands. CI takes each on one sensor.
VARIANTS = [
    *on_every_sensor("json-dump", ("--json", "dump")),
    *on_every_sensor("json-status", ("--json", "status")),
    *on_every_sensor("json-set", ("--json", "set", "vblank=99", "gain=2")),
    *on_every_sensor("json-script", ("--json", "run", "a.run"), files=SCRIPT),
    *on_every_sensor("export", ("dump", "--as", "csv")),
    *on_every_sensor("dry-run", ("--dry-run", "set", "size=320x240")),
    *on_every_sensor("side-not-taken", ("check", "vblank > 0 || shutter_width > 0")),
    *on_every_sensor("wait", ("wait", "vblank > 0")),
    *on_every_sensor("watch", ("dump", "--watch", "--interval", "1ms", "vblank"),
                     always="signal=30,INT"),
    *on_every_sensor("ask-standby", ("standby",)),
    *[Case("ask-context", sensor, ("context",)) for sensor in WITH_CONTEXTS],
    *on_every_sensor("tap", ("check", "--tap", "vblank > 0", "width > 0")),
    *on_every_sensor("conversation", ("run", "-"), files={"stdin": "set vblank=99\nget hblank\n"}),
    *[Case("arducam", sensor, ("run", "a.cfg"), files={"a.cfg": ARDUCAM.replace(
        "]\n", "]\nREG = 0x01, 0x0004\n" if sensor == "mt9v111" else "]\n")})
      for sensor in SENSORS],
    *with_small_frames("check-frame", ("check", "frame.mean > 0")),
    *with_small_frames("sidecar", ("snapshot", "-o", "a.raw")),
    *with_small_frames("clip", ("snapshot", "--count", "2", "-o", "a.mjpeg")),
    *with_small_frames("shared-bus", ("--clock", "12MHz", "snapshot", "--set", "exposure=500ms",
                                      "--skip", "5", "-o", "a.jpg")),
    *with_small_frames("snapshot-run", ("snapshot", "--run", "a.run", "-o", "a.jpg"),
                       files={"a.run": "set vblank=99\n"}),
    *with_small_frames("doctor-report", ("doctor", "--report", "a.json")),
    *with_small_frames("doctor-reset", ("doctor", "--reset"), options=PINS),
]


def writes(steps):
    return [step for step in steps if step.is_write and step.name not in ("page", "identifying")]


def triggers(steps):
    return Counter(step.sent for step in writes(steps)
                   if int.from_bytes(step.sent[1:], "big") & TRIGGERS.get(step.name, 0))


def listed(outcome, heading):
    lines = re.findall(rf"^ *{heading}: (.*?)(?: and \d+ more)?$", outcome.said, re.MULTILINE)
    return {name for line in lines for name in line.split(", ")}


def leaves(value, path=()):
    if not isinstance(value, (dict, list)):
        return [(path, value)]
    children = value.items() if isinstance(value, dict) else enumerate(value)
    return [leaf for key, child in children if key not in ("notes", "retries", "error")
            for leaf in leaves(child, (*path, key))]


def statements(outcome):
    """What standard output says, but for what it says of the fault and of the time taken."""
    if outcome.stdout.startswith("{"):
        return leaves(json.loads(outcome.stdout))
    tap_frame = r"(?m)^(TAP version|1\.\.|# |not ok \d+ - check ran to its end).*\n"
    return re.sub(rf"{tap_frame}|[\d.]+ fps measured", "", outcome.stdout).splitlines()


def judge_success(sweep, fault, outcome):
    clean = sweep.clean
    assert statements(outcome) == statements(clean), "another result"
    assert outcome.files == clean.files, "another file"
    assert outcome.state == clean.state, "another state"
    unanswered = [sum(not step.answered for step in each.steps) for each in (outcome, clean)]
    assert unanswered[0] <= unanswered[1] or re.search(
        "on a retry|answered only after|on another page", outcome.said), "the fault is not told"
    if "--json" in sweep.case.command and "on a retry" in outcome.said:
        assert json.loads(outcome.stdout)["retries"] == unanswered[0] - unanswered[1]


def judge_claims(sweep, fault, outcome):
    """What the message says of writes, against what went over the wire."""
    sent = writes(outcome.steps)
    taken = Counter(step.name for step in sent if step.answered or "after" in fault)
    planned = Counter(step.name for step in writes(sweep.clean.steps))
    for name in listed(outcome, "(?:written|written but not read back|already written.*?)"):
        assert taken[name], f"{name} was not written"
    for name in listed(outcome, "not written") - listed(outcome, "(?:perhaps )?written.*?"):
        assert not taken[name] or taken[name] < planned[name], f"{name} was written"
    own = {"context_control"} if sweep.case.command[0] == "snapshot" else set()
    assert not (set(taken) - own and "no line of" in outcome.said), "a line did take effect"
    reported_whole = outcome.stdout and statements(outcome) == statements(sweep.clean)
    if not reported_whole and not re.search(r"and \d+ more|take effect was|may have taken effect",
                                            outcome.said):
        for name in taken:
            assert (named(outcome.state, name) == named(sweep.before, name)
                    or name in outcome.said + outcome.stdout
                    or "put back" in outcome.said + outcome.stdout), f"{name} changed unsaid"


def judge_failure(sweep, fault, outcome):
    told = outcome.said + outcome.stdout
    if sweep.case.command[0] == "doctor":
        blame = r"marginal-bus|bus-failure|no-answer|not-put-back|reset-failed.*acknowledged"
        assert outcome.status == 1 and re.search(blame, told, re.DOTALL), "the bus is not blamed"
    else:
        statuses = (3, -signal.SIGINT) if "INT" in sweep.case.always else (3,)
        assert outcome.status in statuses and "imagerctl: " in outcome.said, "no bus failure"
        # As text, a part of a list of actions is laid out otherwise than the whole.
        lists_actions = "--json" not in sweep.case.command and (writes(outcome.steps)
                                                                or sweep.case.options)
        assert lists_actions or set(statements(outcome)) <= set(statements(sweep.clean)), (
            "a value that was never read")
        assert not outcome.files or outcome.files == sweep.clean.files, "a partial file"
    judge_claims(sweep, fault, outcome)
    if is_in_reset(outcome.state):
        assert "left in reset" in told, "held in reset unsaid"
    elif named(outcome.state, "page") not in [named(state, "page")
                                              for state in (sweep.before, sweep.clean.state)]:
        assert re.search(r"on\s+another\s+page", told), "on another page unsaid"
        assert not outcome.steps[-1].answered, "the bus recovered, but the page did not"


def judge(sweep, fault, outcome):
    assert not triggers(outcome.steps) - triggers(sweep.clean.steps), "a trigger went twice"
    pins = dict(re.findall(r"(RESET#|STANDBY) (asserted|released)", "\n".join(outcome.trace)))
    assert pins.get("RESET#") != "asserted", "RESET# is left asserted"
    assert pins.get("STANDBY") != "asserted" or "standby" in sweep.case.name, "left in standby"
    if outcome.status == sweep.clean.status:
        judge_success(sweep, fault, outcome)
    else:
        judge_failure(sweep, fault, outcome)


def hides_a_chip(sweep, fault):
    """No program can tell a chip that is silent at each first attempt from an empty address."""
    number = int(re.search(r"\d+", fault)[0])
    steps = sweep.clean.steps
    first = number == 1 or steps[number - 1].address != steps[number - 2].address
    return sweep.case.sensor == TWO and first and ",3" in fault


@pytest.mark.parametrize("case", CASES + one_sensor_each(VARIANTS), ids=str)
def test_a_failed_transfer_gives_the_right_result_or_a_true_account(imagerctl, case,
                                                                    record_property):
    sweep = Sweep(imagerctl, case)
    assert sweep.clean.status == (2 if case.name == "ambiguous-set" else case.name == "diff"), (
        sweep.clean.said + sweep.clean.stdout)
    steps = sweep.clean.steps
    # A transfer that must not be repeated is never left out.
    delicate = {i + 1 for i, step in enumerate(steps) if step.is_write and step.name in TRIGGERS}
    faults = [f"fail-transfer={number}{manner}" for phase, manner in enumerate(MANNERS)
              for number in sorted({*points(len(steps), MOST_POINTS, phase), *delicate})]
    sweep.each([fault for fault in faults if not hides_a_chip(sweep, fault)], judge,
               record_property)
