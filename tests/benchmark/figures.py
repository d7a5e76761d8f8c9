"""Figures, and fair ways to take them."""

import os
import statistics
import subprocess
import time
from dataclasses import dataclass


@dataclass
class Figure:
    name: str
    value: float
    budget: float  # the most that `value` may be
    unit: str
    peer: str = ""

    @property
    def over(self):
        return self.value > self.budget


def seconds_to_run(argv, env):
    silent = [(os.POSIX_SPAWN_OPEN, fd, os.devnull, os.O_WRONLY, 0) for fd in (1, 2)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(argv[0], argv, env, file_actions=silent), 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), argv)
    return seconds


def race(commands, env, rounds):
    """Each whole process's median seconds. They take turns, so that load falls on all alike."""
    laps = [[seconds_to_run(argv, env) for argv in commands] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*laps)]


def peak_megabytes(argv, env):
    """Through time(1), since a child of this process would start with Python's peak."""
    result = subprocess.run(["time", "-f", "%M", *argv], env=env, check=True, text=True,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(result.stderr.splitlines()[-1]) * 1024 / 1e6
