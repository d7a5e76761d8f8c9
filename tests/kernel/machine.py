"""A virtual machine that runs the host's programs on a real kernel; guest/agent.py is inside."""

import json
import socket
import subprocess
from pathlib import Path

from kernel.image import cached_kernel
from support import SYSTEM_PATH
from support.runner import Runner, expect_status

AGENT = Path(__file__).resolve().parent / "guest/agent.py"
ANSWER_SECONDS = 300


def share(tag, path, *options):
    return ["-virtfs", ",".join(["local", "path=" + str(path).replace(",", ",,"),
                                 f"mount_tag={tag}", "security_model=none", "multidevs=remap",
                                 *options])]


class Machine:
    def __init__(self, work):
        self.kernel = cached_kernel()
        self.console = work / "console.log"
        initramfs = self.kernel.initramfs(work, ["/usr/bin/python3", "-BS", AGENT])
        self.socket, theirs = socket.socketpair()
        self.socket.settimeout(ANSWER_SECONDS)
        self.answers = self.socket.makefile()
        with theirs:
            self.qemu = subprocess.Popen([
                "qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot", "-m", "512",
                # The CP2112's driver waits only 50 ms for an answer. With -icount a busy guest's
                # clock counts its instructions, so no load on the host can make an answer late.
                "-accel", "tcg", "-icount", "shift=1",
                "-kernel", self.kernel.vmlinuz, "-initrd", initramfs,
                "-append", "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests",
                "-serial", f"file:{self.console}",
                "-chardev", f"socket,id=agent,fd={theirs.fileno()}",
                "-device", "virtio-serial", "-device", "virtserialport,chardev=agent",
                *share("root", "/", "readonly=on"), *share("work", work),
            ], stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])

    def close(self):
        self.qemu.kill()
        self.qemu.wait()
        self.answers.close()
        self.socket.close()

    def receive(self):
        try:
            answer = json.loads(self.answers.readline())
        except (OSError, ValueError) as error:
            self.qemu.kill()
            raise RuntimeError(f"the guest is gone:\n{self.console.read_text()}") from error
        assert "error" not in answer, answer["error"]
        return answer["result"]

    def call(self, method, **arguments):
        """Calls a method of the agent."""
        self.socket.sendall(json.dumps([method, arguments]).encode() + b"\n")
        return self.receive()

    def start(self, argv, env=None, cwd="/"):
        return self.call("start", argv=list(map(str, argv)), env=env or {"PATH": SYSTEM_PATH},
                         cwd=str(cwd))

    def finish(self, pid, signal=None):
        return subprocess.CompletedProcess(*self.call("finish", pid=pid, signal=signal))

    def run(self, *argv, status=0):
        __tracebackhide__ = True
        return expect_status(self.finish(self.start(argv)), status)

    def shell(self, script):
        return self.run("sh", "-ec", script).stdout

    def modprobe(self, *args):
        self.run("modprobe", "-C", "/dev/null", "-d", self.kernel.root, *args)


class GuestRunner(Runner):
    """The `imagerctl` fixture's runner, in the guest."""

    def __init__(self, machine, directory):
        super().__init__(directory)
        self.machine = machine

    def start(self, *args, env=None):
        """Returns a process ID for Machine.finish()."""
        return self.machine.start(self.argv(args), self.environment(env), self.directory)

    def execute(self, argv, env, input, text):
        assert input is None and text, "the agent passes no input, and only text"
        return self.machine.finish(self.machine.start(argv, env, self.directory))
