"""Runs one command again and again from the same board, with a fault at each point in turn."""

import json
import os
import re
from collections import namedtuple

from support.wire import SENSORS

WHOLE = bool(os.environ.get("IMAGERCTL_SWEEP_ALL"))
PINS = ("--reset-gpio", "gpiochip0:17", "--standby-gpio", "gpiochip0:27")
ADDRESSES = {"mt9m111": (0x5D,), "mt9v112": (0x48, 0x5D), "mt9v111": (0x5C,),
             "mt9d011": (0x48, 0x5D)}
OTHER_PAGE = {"mt9m111": "R0xF0:0=2", "mt9v112": "R0xF0:0=1", "mt9v111": "page=4"}
SMALL = ("set", "--context", "b", "size=160x120")
TRACE = re.compile(r"trace: (0x[0-9a-f]{2}) w((?: [0-9a-f]{2})+)( r)?(?: [0-9a-f]{2})*  +"
                   r"([^:\n]+)(: no answer)?$", re.MULTILINE)

Step = namedtuple("Step", "address sent is_write name answered")
Outcome = namedtuple("Outcome", "status stdout said steps trace state files")


class Case(namedtuple("Case", "name sensor command setup options files always",
                      defaults=((), (), {}, ""))):
    """`setup` holds the commands that make the board to start from; `files`, names and texts.

    The file named "stdin" is the command's standard input. `always` is a fault for every run.
    """

    def __str__(self):
        return f"{self.sensor}-{self.name}"


def on_every_sensor(name, command, setup=(), **more):
    return [Case(name, sensor, command, setup, **more) for sensor in SENSORS]


def on_another_page(name, command, setup=(), **more):
    return [Case(f"{name}-on-another-page", sensor, command, (*setup, ("set", page)), **more)
            for sensor, page in OTHER_PAGE.items()]


def with_small_frames(name, command, **more):
    """On each sensor; those that have pages are left on another."""
    return [Case(name, sensor, command, (
        ("set", "size=160x120"), *([SMALL] if sensor != "mt9v111" else []),
        *([("set", OTHER_PAGE[sensor])] if sensor in OTHER_PAGE else [])), **more)
        for sensor in SENSORS]


def one_sensor_each(cases):
    """Of each name's cases one, taking the sensors in turn; or all."""
    by_name = {}
    for case in cases:
        by_name.setdefault(case.name, []).append(case)
    return cases if WHOLE else [same[i % len(same)] for i, same in enumerate(by_name.values())]


def points(count, most, phase=0):
    """1 to `count`, or about `most` of them, evenly spaced."""
    stride = 1 if WHOLE else -(-count // most)
    return range(1 + phase % stride, count + 1, stride)


class Sweep:
    def __init__(self, imagerctl, case):
        self.case = case
        self.bare = imagerctl.on(f"sim:{case.sensor}")
        self.board = imagerctl.on(f"sim:{case.sensor}", *case.options)
        self.directory = imagerctl.directory
        self.runs = 0
        self.seen = {}
        for name, text in case.files.items():
            (self.directory / name).write_text(text)
        self.bare("sim", "reset")
        for command in case.setup:
            if command[-2:-1] == (">",):
                (self.directory / command[-1]).write_text(self.board(*command[:-2]).stdout)
            else:
                self.board(*command)
        [self.memory] = imagerctl.sim_dir.glob("*.state")
        self.start = self.memory.read_bytes()
        self.inputs = set(self.directory.iterdir())
        self.before = self.observe()
        self.clean = self.run(None)

    def look(self, address):
        result = self.bare("--json", "--force", "-a", hex(address), "dump", status=None)
        return {(address, each["page"], each["name"]): each["value"]
                for each in json.loads(result.stdout).get("registers", ())}

    def observe(self):
        """Every register at every address, as a later process on a sound bus finds them."""
        header = 16  # a signature and the simulator's own lock
        key = self.memory.read_bytes()[header:]
        if key not in self.seen:
            addresses = {address for sensor in self.case.sensor.split(",")
                         for address in ADDRESSES[sensor.split("@")[0]]}
            self.seen[key] = {name: value for address in addresses
                              for name, value in self.look(address).items()}
        return self.seen[key]

    def launch(self, fault):
        return self.board("--trace", *self.case.command, status=None,
                          input=self.case.files.get("stdin"),
                          env={"IMAGERCTL_SIM_FAULT": f"{self.case.always} {fault or ''}"})

    def run(self, fault):
        with self.memory.open("r+b") as memory:
            memory.write(self.start)
        for path in set(self.directory.iterdir()) - self.inputs:
            path.unlink()
        result = self.launch(fault)
        self.runs += fault is not None
        lines = result.stderr.splitlines()
        steps = [Step(int(found[1], 16), bytes.fromhex(found[2]), not found[3], found[4],
                      not found[5]) for found in TRACE.finditer(result.stderr)]
        return Outcome(
            result.returncode, result.stdout,
            "\n".join(line for line in lines if not line.startswith("trace:")), steps,
            [line for line in lines if line.startswith("trace:")], self.observe(),
            {path.name: path.read_bytes() for path in set(self.directory.iterdir()) - self.inputs})

    def each(self, faults, judge, record):
        """Gathers what `judge` asserts of each outcome, so that one failure shows them all."""
        __tracebackhide__ = True
        wrong = []
        for fault in faults:
            outcome = self.run(fault)
            try:
                judge(self, fault, outcome)
            except AssertionError as error:
                wrong.append(f"{fault}: {error}\nexit {outcome.status}\n{outcome.said}")
        record("runs", self.runs)
        assert self.runs and not wrong, f"{len(wrong)} of {self.runs}:\n" + "\n\n".join(wrong[:3])


def named(state, *names):
    """Whichever address the sensor has."""
    return {key[1:]: value for key, value in state.items() if key[2] in names}


def is_in_reset(state):
    """Bit 0 of each sheet's reset registers, and the SOC bit of those that have one."""
    return any(value & 0x21 for value in named(state, "reset", "ifp_reset").values())
