"""Several processes on one bus."""

import fcntl
import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

# A process starts many times more slowly under the sanitizers.
WRITES = 20 if "ASAN_OPTIONS" in os.environ else 200
FIELDS = ["R0x35:1[3:0]", "R0x35:1[7:4]", "R0x35:1[11:8]", "R0x35:1[15:12]",
          "R9:0[3:0]", "R9:0[7:4]", "R0x26:2[3:0]", "R0x26:2[11:8]"]
IMPATIENT = {"IMAGERCTL_LOCK_TIMEOUT": "200ms"}
FRAME = bytes([128]) * (64 * 48 * 2)


@pytest.fixture
def sensor(imagerctl):
    """Both contexts send 64x48, so that no frame's length gives its context away."""
    sensor = imagerctl.on("sim:mt9m111")
    for context in "ab":
        sensor("set", "--context", context, "size=64x48")
    return sensor


@pytest.fixture
def held_bus(sensor):
    with next(sensor.sim_dir.glob("*.lock")).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield lock


@contextmanager
def running(runner, *args, **options):
    with runner.start(*args, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def waiting_snapshot(sensor, *options):
    """A snapshot that has begun to use the bus, and whose frames are up to the test."""
    with running(sensor, "--trace", "--capture", "-", "snapshot", "-o", "first.raw",
                 "--timeout", "50s", *options, text=False) as process:
        assert process.stderr.readline().startswith(b"trace:")
        # It has the bus now, so this returns only once it has let go.
        assert sensor("context").stdout == "b\n"
        yield process


def test_eight_writers_lose_nothing(sensor):
    sensor("set", *(f"{field}=1" for field in FIELDS))
    page = sensor("get", "R0xF0").stdout

    def write(field):
        """Each write shows the word that it found, which must hold this writer's last value."""
        shift = int(field[:-1].rpartition(":")[2])
        for count in range(1, WRITES + 1):
            # Tracing puts a system call between the read and the write, where a race needs one.
            [action] = sensor.json("--trace", "set", f"{field}={count % 15 + 1}")["actions"]
            assert action["old"] >> shift & 15 == (count - 1) % 15 + 1

    with ThreadPoolExecutor(len(FIELDS)) as pool:
        list(pool.map(write, FIELDS))
    assert sensor("get", *FIELDS).stdout.split() == [str(WRITES % 15 + 1)] * len(FIELDS)
    assert sensor("get", "R0xF0").stdout == page


def test_waiter_names_the_holder_and_gives_up(sensor, held_bus):
    stderr = sensor("set", "R9:0=77", env=IMPATIENT, status=3).stderr
    assert f"in use by process {os.getpid()} (" in stderr and "gave up after 200ms" in stderr
    held_bus.close()
    assert sensor("get", "R9:0").stdout != "0x004D\n"


def test_waiter_says_why_it_waits_and_then_goes_on(sensor, held_bus):
    with running(sensor, "set", "R9:0=77") as waiter:
        note = waiter.stderr.readline()
        assert f"in use by process {os.getpid()} (" in note and "waiting up to 10s" in note
        held_bus.close()
        assert waiter.wait(30) == 0
    assert sensor("get", "R9:0").stdout == "0x004D\n"


@pytest.mark.parametrize("time", ["soon", "-1s", "5"])
def test_bad_patience_is_refused(sensor, time):
    result = sensor("get", "R9:0", env={"IMAGERCTL_LOCK_TIMEOUT": time}, status=2)
    assert "IMAGERCTL_LOCK_TIMEOUT" in result.stderr


LONG_CAPTURES = {
    "clip": (["--count", 3], 3),
    "skip": (["--skip", 60], 61),
    "exposure": (["--clock", "12MHz", "--set", "exposure=3s"], 1),
    "late frame": ([], 1),
}


@pytest.mark.parametrize("kind", LONG_CAPTURES)
def test_long_capture_lets_set_through(sensor, kind):
    options, frames = LONG_CAPTURES[kind]
    with waiting_snapshot(sensor, *options) as snapshot:
        sensor("set", "R0x35:1=0x1234")
        snapshot.communicate(FRAME * frames, 30)
        assert snapshot.returncode == 0
    assert sensor("get", "R0x35:1").stdout == "0x1234\n"
    assert sensor("context").stdout == "a\n"


def test_sidecar_holds_what_was_set_during_the_skip(sensor, tmp_path):
    with waiting_snapshot(sensor, "--skip", 60) as snapshot:
        sensor("set", "gain=4")
        snapshot.communicate(FRAME * 61, 30)
    assert json.loads((tmp_path / "first.raw.json").read_text())["gain"] == 4


@pytest.mark.parametrize("kind", ["skip", "exposure", "late frame"])
@pytest.mark.parametrize("change, message", [
    (["context", "a"], b"from context b to a"),
    (["set", "format=rgb565"], b"to 64x48 rgb565"),
])
def test_picture_is_refused_after_another_process_changed_its_mode(sensor, tmp_path, kind, change,
                                                                   message):
    options, frames = LONG_CAPTURES[kind]
    with waiting_snapshot(sensor, *options) as snapshot:
        sensor(*change)
        _, stderr = snapshot.communicate(FRAME * frames, 30)
    assert snapshot.returncode == 4 and message in stderr
    assert not (tmp_path / "first.raw").exists()


def test_second_capture_leaves_the_context_alone_and_waits_its_turn(sensor, tmp_path):
    second = ["snapshot", "--context", "a", "-o", "second.jpg"]
    (tmp_path / "script").write_text(" ".join(second))
    with waiting_snapshot(sensor, "--count", 2) as first:
        holder = f"process {first.pid} (imagerctl) is capturing"
        assert holder in sensor(*second, env=IMPATIENT, status=4).stderr
        assert holder in sensor("run", "script", status=4).stderr
        with running(sensor, *second) as waiter:
            assert holder in waiter.stderr.readline()
            assert sensor("context").stdout == "b\n"
            first.communicate(FRAME * 2, 30)
            assert (first.returncode, waiter.wait(30)) == (0, 0)
    assert sensor("context").stdout == "a\n"
