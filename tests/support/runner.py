"""Runs the binary as a user would, apart from the real user's settings and simulated boards."""

import copy
import json
import os
import shlex
import subprocess

from support import BINARY, SYSTEM_PATH

TIMEOUT_SECONDS = 60
SANITIZER_STATUS = 99  # as tests/run sets it


def expect_status(result, status):
    __tracebackhide__ = True
    assert result.returncode != SANITIZER_STATUS, f"a sanitizer stopped {shlex.join(result.args)}"
    assert status is None or result.returncode == status, (
        f"{shlex.join(result.args)}\nexited {result.returncode}, not {status}\n"
        f"--- stdout\n{result.stdout}\n--- stderr\n{result.stderr}")
    return result


class Runner:
    """Runs in `directory`. `env` adds variables to a clean environment; None takes one away."""

    def __init__(self, directory, binary=BINARY):
        self.directory = directory
        self.command = [str(binary)]
        self.sim_dir = directory / ".sim"
        self.config_home = directory / ".config"
        self.sim_dir.mkdir(mode=0o700, exist_ok=True)
        self.config_home.mkdir(exist_ok=True)
        self.env = {
            "PATH": SYSTEM_PATH,
            "HOME": directory,
            "LANG": "C.UTF-8",
            "IMAGERCTL_SIM_DIR": self.sim_dir,
            "XDG_CONFIG_HOME": self.config_home,
            **{name: value for name, value in os.environ.items() if name.endswith("SAN_OPTIONS")},
        }

    def __call__(self, *args, status=0, input=None, env=None, text=True, **options):
        """Asserts the exit status (None: any). Other options are those of subprocess.run."""
        __tracebackhide__ = True
        result = self.execute(self.argv(args), input=input, env=self.environment(env), text=text,
                              **options)
        return expect_status(result, status)

    def json(self, *args, **options):
        __tracebackhide__ = True
        return json.loads(self("--json", *args, **options).stdout)

    def on(self, bus, *options):
        """The same runner, with a bus and any other options ahead of each command."""
        bound = copy.copy(self)
        bound.command = self.argv(["-b", bus, *options])
        return bound

    def start(self, *args, env=None, **options):
        """A Popen with text pipes on all three streams, unless `options` say otherwise."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(self.argv(args), cwd=self.directory, env=self.environment(env),
                                **{"text": True, **pipes, **options})

    def argv(self, args):
        return [*self.command, *map(str, args)]

    def environment(self, extra=None):
        merged = {**self.env, **(extra or {})}
        return {name: str(value) for name, value in merged.items() if value is not None}

    def execute(self, argv, **options):
        defaults = {"cwd": self.directory, "timeout": TIMEOUT_SECONDS,
                    "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        if options["input"] is None:
            defaults["stdin"] = subprocess.DEVNULL
        return subprocess.run(argv, **{**defaults, **options})
