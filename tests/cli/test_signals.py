"""A signal comes at each transfer, frame and system call in turn.

IMAGERCTL_SWEEP_ALL=1 leaves none out.
"""

import re
import signal
from collections import Counter

import pytest

from support.sweep import (PINS, Case, Sweep, is_in_reset, named, on_another_page, on_every_sensor,
                           one_sensor_each, points, with_small_frames)

pytestmark = pytest.mark.sweep

MOST_POINTS = 5
CAUGHT = ("INT", "TERM", "HUP", "PIPE")
SCRIPT = {"a.run": "set vblank=99\nreset --hard\nreset --soft\nstandby on\nstandby off\n"
                   "set vblank=77\n"}

CASES = [
    *on_another_page("set", ("set", "size=320x240", "vblank=99")),
    Case("pll", "mt9d011", ("set", "master_clock=40MHz")),
    Case("pin-preset", "mt9d011,mt9d011", ("run", "two_sensors"), options=PINS),
    *on_every_sensor("script", ("run", "a.run"), options=PINS, files=SCRIPT),
    *with_small_frames("snapshot", ("snapshot", "--set", "vblank=99", "-o", "a.png")),
    *with_small_frames("raw-snapshot", ("snapshot", "-o", "a.raw")),
    *with_small_frames("doctor", ("doctor",)),
]


class SystemCallSweep(Sweep):
    """A fault is "NAME:when=N,SIGNAL": strace sends the signal at the Nth call of that name."""

    def launch(self, fault):
        self.log = self.board.sim_dir / "calls"
        tracer = ["strace", "-o", self.log]
        if fault:
            call, name = fault.split(",")
            tracer += ["-e", f"trace={call.split(':')[0]}", "-e", f"inject={call}:signal={name}"]
        return self.board.execute([*tracer, *self.board.argv(["--trace", *self.case.command])],
                                  input=None, env=self.board.environment(), text=True)

    def calls(self):
        """Those of the clean run, from when it has its handlers until its last word."""
        seen, calls = Counter(), []
        for name in re.findall(r"^(\w+)\(", self.log.read_text(), re.MULTILINE):
            seen[name] += 1
            if seen["rt_sigaction"] and name != "exit_group":
                calls.append(f"{name}:when={seen[name]}")
        return calls


def count_events(sweep):
    """Frames count too, and no trace shows them: the last event is the last that kills."""
    count = len(sweep.clean.steps)
    while sweep.run(f"signal={count + 1},KILL").status == -signal.SIGKILL:
        count += 1
    sweep.runs = 0
    return count


def timeless(files):
    return {name: b"}" in data[-3:] if name.endswith(".json") else data
            for name, data in files.items()}


def judge_caught(sweep, fault, outcome):
    assert outcome.status == -signal.Signals["SIG" + fault.split(",")[1]], "it outlived the signal"
    for name in ("page", "context_control"):
        assert named(outcome.state, name) == named(sweep.before, name), f"{name} has moved"
    assert not is_in_reset(outcome.state), "held in reset"
    pins = dict(re.findall(r"(RESET#|STANDBY) (asserted|released)", "\n".join(outcome.trace)))
    assert pins.get("RESET#") != "asserted", "RESET# is left asserted"
    if pins.get("STANDBY") == "asserted":
        assert sweep.case.name == "script" and "STANDBY is left asserted" in outcome.said
    assert timeless(outcome.files) in ({}, timeless(sweep.clean.files)), "a partial file"
    if sweep.case.command[0] == "set":
        assert outcome.state in (sweep.before, sweep.clean.state), "half of a set"
    if sweep.case.name == "doctor":
        scratch = {step.name for step in sweep.clean.steps if step.is_write}
        assert named(outcome.state, *scratch) == named(sweep.before, *scratch), "a test is left on"


def judge_killed(sweep, fault, outcome):
    assert outcome.status == -signal.SIGKILL
    # Nothing can remove the temporary file, but none that is partial has the name asked for.
    whole = timeless(sweep.clean.files)
    assert all(whole.get(name, data) == data for name, data in timeless(outcome.files).items())
    which = ("--address", "0x5d") if "," in sweep.case.sensor else ()
    # A sequence that is cut short may hold the chip in reset or standby, which this ends.
    if sweep.case.command[0] == "run":
        sweep.board(*which, "reset")
    sweep.board(*which, "set", "vblank=88")
    assert sweep.board(*which, "get", "vblank").stdout == "0x0058\n"


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_signal_leaves_page_context_pins_and_files_in_order(imagerctl, case, record_property):
    sweep = Sweep(imagerctl, case)
    assert sweep.clean.status == 0, sweep.clean.said + sweep.clean.stdout
    count = count_events(sweep)
    sweep.each([f"signal={number},{name}" for phase, name in enumerate(CAUGHT)
                for number in {*points(count, MOST_POINTS, phase), count - phase}],
               judge_caught, record_property)


@pytest.mark.unsanitized  # LeakSanitizer cannot run under a tracer
@pytest.mark.parametrize("case", one_sensor_each(CASES), ids=str)
def test_so_does_a_signal_at_any_system_call(imagerctl, case, record_property):
    sweep = SystemCallSweep(imagerctl, case)
    assert sweep.clean.status == 0, sweep.clean.said + sweep.clean.stdout
    calls = sweep.calls()
    sweep.each([f"{calls[number - 1]},{CAUGHT[number % len(CAUGHT)]}"
                for number in points(len(calls), MOST_POINTS)], judge_caught, record_property)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_next_command_works_after_sigkill(imagerctl, case, record_property):
    sweep = Sweep(imagerctl, case)
    sweep.each([f"signal={number},KILL" for number in points(count_events(sweep), MOST_POINTS, 3)],
               judge_killed, record_property)


@pytest.mark.parametrize("lines, hint", [
    ("standby on", "STANDBY is left asserted; 'imagerctl standby off'"),
    ("set reset.soft_reset=1", "left in reset; 'imagerctl reset'"),
])
def test_a_stopped_script_says_what_its_finished_lines_left(imagerctl, tmp_path, lines, hint):
    (tmp_path / "a.run").write_text(f"{lines}\nsleep 30s\n")
    with imagerctl.on("sim:mt9d011", *PINS).start("run", "a.run") as process:
        process.stdout.readline()
        process.terminate()
        assert hint in process.communicate()[1]
