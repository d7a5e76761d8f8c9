"""The guest's first process: runs programs for the host, and plays the CP2112 meanwhile.

A request is a line of JSON, [method, arguments]. When the host hangs up, the machine stops.
"""

import ctypes
import glob
import json
import os
import select
import subprocess
import time
import traceback

from chips import MODELS
from cp2112 import Cp2112

PROGRAM_SECONDS = 60
MCL_CURRENT = 1


class Agent:
    def __init__(self):
        self.bridge = None
        self.programs = {}

    def wait_for(self, fd, seconds=None):
        """Serves the bridge until `fd` is readable. False if the time runs out."""
        deadline = None if seconds is None else time.monotonic() + seconds
        while True:
            left = deadline and max(0, deadline - time.monotonic())
            ready, _, _ = select.select([fd, self.bridge] if self.bridge else [fd], [], [], left)
            if self.bridge in ready:
                self.bridge.serve()
            if fd in ready or left == 0:
                return fd in ready

    def plug(self):
        self.bridge = Cp2112()

    def wire(self, chips):
        """Powers up a new board. `chips` is [[model, address, page or None]...]."""
        self.bridge.wire([MODELS[model](address, page) for model, address, page in chips])

    def log(self):
        """What happened on the board since the last call."""
        events, self.bridge.log = self.bridge.log, []
        return events

    def peek(self, chip):
        found = self.bridge.chips[chip]
        return found.page, [[*place, value] for place, value in found.registers.items()]

    def start(self, argv, env, cwd):
        streams = [open(os.memfd_create(name), errors="replace") for name in ("out", "err")]
        process = subprocess.Popen(argv, env=env, cwd=cwd, stdin=subprocess.DEVNULL,
                                   stdout=streams[0], stderr=streams[1])
        self.programs[process.pid] = process, streams
        return process.pid

    def finish(self, pid, signal):
        process, streams = self.programs.pop(pid)
        with open(os.pidfd_open(pid)) as ended, streams[0], streams[1]:
            if signal:
                os.kill(pid, signal)
            if not self.wait_for(ended, PROGRAM_SECONDS):
                process.kill()
                self.wait_for(ended)
            for stream in streams:
                stream.seek(0)
            return process.args, process.wait(), *(stream.read() for stream in streams)


def main():
    # Nothing may come between the driver's question and the answer: no other task, no page fault.
    os.sched_setscheduler(0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(50))
    ctypes.CDLL(None).mlockall(MCL_CURRENT)

    port = os.open(glob.glob("/dev/vport*")[0], os.O_RDWR)
    requests, answers = open(port), open(port, "w", closefd=False)
    agent = Agent()
    answer = {"result": "ready"}
    while True:
        print(json.dumps(answer), file=answers, flush=True)
        agent.wait_for(port)
        line = requests.readline()
        if not line:
            return
        method, arguments = json.loads(line)
        try:
            answer = {"result": getattr(agent, method)(**arguments)}
        except Exception:
            answer = {"error": traceback.format_exc()}


main()
