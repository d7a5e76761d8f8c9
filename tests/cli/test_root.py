"""What must hold when root runs the tool among other users' files."""

import csv
import io
import json
import os
import select
import signal
import socket
import stat
import subprocess
import time
from xml.etree import ElementTree

import pytest

from support import SOURCE

STRANGER = 54321
COMMAND = "snapshot -o written.jpg\n"
ODD = "\x1b[2J\x9b\"',<&]]>*/ $(touch ran)`touch ran`%n\ntouch ran\n\\"
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can make another's files")


@pytest.fixture
def sensor(imagerctl):
    sensor = imagerctl.on("sim:mt9m111")
    sensor("set", "--context", "b", "size=64x48")
    return sensor


@pytest.fixture
def shared(tmp_path):
    """A directory like /tmp."""
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared").chmod(0o1777)
    return tmp_path / "shared"


@pytest.fixture
def victim(tmp_path):
    """A file that must stay as it is, and alone in its directory."""
    victim = tmp_path / "private" / "victim.jpg"
    victim.parent.mkdir()
    victim.write_text("precious")
    yield victim
    assert list(victim.parent.iterdir()) == [victim] and victim.read_bytes() == b"precious"


def plant(link, target):
    link.symlink_to(target)
    os.lchown(link, STRANGER, STRANGER)


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@needs_root
@pytest.mark.parametrize("name, command", [
    ("a.jpg", ["snapshot", "-o", "shared/a.jpg"]),
    ("a.raw.json", ["snapshot", "-o", "shared/a.raw"]),
    ("2.jpg", ["snapshot", "--count", 3, "-o", "shared/%d.jpg"]),
    ("a.xml", ["check", "1", "--junit", "shared/a.xml"]),
    ("a.json", ["doctor", "--report", "shared/a.json"]),
])
def test_planted_link_is_refused(sensor, shared, victim, name, command):
    plant(shared / name, victim)
    assert "another user's link" in sensor(*command, status=5).stderr


@needs_root
def test_planted_link_is_refused_dangling_on_the_way_or_behind_our_own(sensor, shared, victim):
    plant(shared / "dangling.jpg", victim.parent / "new.jpg")
    plant(shared / "directory", victim.parent)
    (shared / "ours.jpg").symlink_to("directory/victim.jpg")
    for name in ("dangling.jpg", "directory/victim.jpg", "ours.jpg"):
        assert "another user's link" in sensor("snapshot", "-o", shared / name, status=5).stderr


@needs_root
@pytest.mark.parametrize("make", [os.mkfifo, os.mknod])
def test_planted_file_gets_no_picture(sensor, shared, make):
    make(shared / "a.jpg")
    os.chown(shared / "a.jpg", STRANGER, STRANGER)
    assert "another user's file" in sensor("snapshot", "-o", shared / "a.jpg", status=5).stderr


def test_own_link_is_followed_and_kept(sensor, shared, tmp_path):
    (shared / "a.jpg").symlink_to("../real.jpg")
    sensor("snapshot", "-o", shared / "a.jpg")
    assert (shared / "a.jpg").is_symlink()
    assert (tmp_path / "real.jpg").read_bytes()[:2] == b"\xff\xd8"


def test_loop_of_links_is_an_error(sensor, tmp_path):
    (tmp_path / "a.jpg").symlink_to("a.jpg")
    assert "levels of symbolic links" in sensor("snapshot", "-o", "a.jpg", status=5).stderr


@needs_root
def test_replaced_file_keeps_its_owner_and_mode_but_no_privilege(sensor, tmp_path):
    path = tmp_path / "a.jpg"
    path.touch()
    os.chown(path, STRANGER, STRANGER + 1)
    path.chmod(0o4640)
    sensor("snapshot", "-o", path)
    assert (path.stat().st_uid, path.stat().st_gid, mode(path)) == (STRANGER, STRANGER + 1, 0o640)
    assert path.stat().st_size


def test_file_is_private_until_it_is_whole(sensor, shared):
    with sensor.start("--trace", "--capture", "-", "snapshot", "--timeout", "50s",
                      "-o", shared / "a.raw", umask=0o002) as snapshot:
        snapshot.stderr.readline()
        assert [mode(path) for path in shared.iterdir()] == [0o600, 0o600]
        snapshot.communicate("x" * (64 * 48 * 2), 30)
    assert {path.name: mode(path) for path in shared.iterdir()} == {
        "a.raw": 0o664, "a.raw.json": 0o664}


def test_simulator_state_is_private(sensor, shared):
    sensor("sim", "fault", "black", env={"IMAGERCTL_SIM_DIR": None, "TMPDIR": shared}, umask=0)
    [home] = shared.iterdir()
    assert mode(home) == 0o700 and {mode(path) for path in home.iterdir()} == {0o600}


def test_simulator_follows_no_link(sensor, shared, victim):
    (shared / f"imagerctl-{os.geteuid()}").symlink_to(victim.parent)
    usual = {"IMAGERCTL_SIM_DIR": None, "TMPDIR": shared}
    assert "symbolic link" in sensor("probe", env=usual, status=3).stderr
    [state] = sensor.sim_dir.glob("*.state")
    for link in (os.symlink, os.link):
        state.unlink()
        link(victim, state)
        assert "link" in sensor("probe", status=3).stderr


@needs_root
@pytest.mark.parametrize("variable, path", [
    ("IMAGERCTL_SIM_DIR", "shared/ci/sim"),
    ("IMAGERCTL_SIM_DIR", "shared/ci/."),
    ("XDG_RUNTIME_DIR", "shared/ci"),
    ("TMPDIR", "shared/ci"),
])
def test_simulator_follows_no_planted_link_on_the_way(sensor, shared, victim, variable, path):
    plant(shared / "ci", victim.parent)
    result = sensor("probe", env={"IMAGERCTL_SIM_DIR": None, variable: path}, status=3)
    assert "another user's symbolic link" in result.stderr


def test_simulator_follows_the_users_own_link_on_the_way(sensor, shared, tmp_path):
    (shared / "ci").symlink_to(tmp_path)
    sensor("probe", env={"IMAGERCTL_SIM_DIR": "shared/ci/sim"})
    assert list(tmp_path.glob("sim/*.state"))


def test_fifo_is_written_to_and_gets_no_sidecar(sensor, shared):
    fifo = shared / "a.raw"
    os.mkfifo(fifo)
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        sensor("snapshot", "-o", fifo)
        assert len(reader.read()) == 64 * 48 * 2
    assert fifo.is_fifo() and list(shared.iterdir()) == [fifo]


def test_device_is_written_to_and_gets_no_sidecar(sensor, shared):
    master, terminal = os.openpty()
    (shared / "a.xml").symlink_to(os.ttyname(terminal))
    (shared / "a.raw").symlink_to(os.ttyname(terminal))
    sensor("check", "1", "--junit", shared / "a.xml")
    assert os.read(master, 5) == b"<?xml"
    assert "garble" in sensor("snapshot", "-o", shared / "a.raw", status=2).stderr
    assert [path.is_char_device() for path in shared.iterdir()] == [True, True]
    os.close(master)
    os.close(terminal)


def test_open_descriptor_is_written_to_and_gets_no_sidecar(sensor, shared):
    with (shared / "log").open("ab+") as log:
        (shared / "a.raw").symlink_to(f"/dev/fd/{log.fileno()}")
        sensor("snapshot", "-o", shared / "a.raw", pass_fds=[log.fileno()])
        assert os.fstat(log.fileno()).st_size == 64 * 48 * 2
    assert sorted(os.listdir(shared)) == ["a.raw", "log"]


def test_picture_sent_to_dev_stdout_is_not_written_over(sensor, tmp_path):
    with (tmp_path / "a.jpg").open("wb") as file:
        sensor("snapshot", "--as", "jpeg", "-o", "/dev/stdout", stdout=file)
    assert (tmp_path / "a.jpg").read_bytes()[:2] == b"\xff\xd8"


def test_picture_and_report_have_dev_stdout_to_themselves(sensor):
    assert len(sensor("snapshot", "--as", "raw", "-o", "/dev/stdout", text=False).stdout) == 6144
    assert json.loads(sensor("doctor", "--report", "/dev/stdout", status=None).stdout)["report"]


def test_junit_has_dev_stdout_to_itself_even_on_a_socket(sensor):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        sensor("check", "1", "--junit", "/dev/stdout", stdout=theirs)
        assert ElementTree.fromstring(ours.recv(65536)).tag == "testsuites"


def test_descriptor_that_was_not_passed_is_not_written_to(sensor, tmp_path):
    for number in range(3, 7):
        (tmp_path / "a.txt").write_text(f"get R9:0\nsnapshot --as raw -o /dev/fd/{number}\n")
        sensor("run", "a.txt", status=5)


def wait_until_blocked(process):
    """Or ended. Nothing else makes these commands sleep for long."""
    asleep = 0
    while asleep < 5 and process.poll() is None:
        with open(f"/proc/{process.pid}/stat") as status:
            asleep = asleep + 1 if status.read().rpartition(")")[2].split()[0] == "S" else 0
        time.sleep(0.01)


def test_output_that_does_not_block_gets_everything(imagerctl, tmp_path):
    (tmp_path / "a.raw").write_bytes(bytes(range(256)) * 8192)
    command = ["decode", "a.raw", "--size", "1024x1024", "--format", "uyvy", "--as", "raw"]
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with imagerctl.start(*command, "-o", "-", stdout=writer) as process, open(reader, "rb") as pipe:
        os.close(writer)
        wait_until_blocked(process)
        assert pipe.read() == (tmp_path / "a.raw").read_bytes() and process.wait() == 0


def test_input_that_does_not_block_is_waited_for(sensor):
    dump = sensor("dump", "--json", "R9:0", text=False).stdout
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with sensor.start("diff", "-", stdin=reader) as process:
        with open(writer, "wb") as pipe:
            wait_until_blocked(process)
            pipe.write(dump)
        assert process.wait(30) == 0, process.stderr.read()
    os.close(reader)


def test_one_signal_ends_a_write_to_a_stalled_reader(imagerctl):
    command = ["-b", "sim:mt9m111", "snapshot", "--context", "a", "--as", "raw", "-o", "-"]
    with imagerctl.start(*command) as process:
        select.select([process.stdout], [], [])
        process.terminate()
        assert process.wait(10) == -signal.SIGTERM


@pytest.mark.parametrize("name, text", [
    *((name, COMMAND) for name in ("a.ini", "a.INI", "a.cfg", "a.json", "a.yaml", "a.YML")),
    *(("a.txt", start + COMMAND) for start in ("[p]\n", "[register parameter]\n", "{}\n",
                                               "format: 1\n")),
    ("a.ini", "[p]\nLOAD=script.txt,p\n"),
    ("a.ini", "[p]\nPYTHON=open('written.jpg', 'w')\n"),
    ("a.ini", "[p]\nSAVE_IMAGE=written.jpg\n"),
])
def test_data_is_never_run_as_a_script(sensor, tmp_path, name, text):
    (tmp_path / "script.txt").write_text(COMMAND)
    (tmp_path / name).write_text(text)
    sensor("run", name, status=None)
    sensor("run", name, "--preset", "p", status=2)
    assert not (tmp_path / "written.jpg").exists()
    sensor("run", "script.txt")
    assert (tmp_path / "written.jpg").exists()


@pytest.mark.parametrize("step", [COMMAND.strip(), "run script", "{run: script}"])
def test_steps_of_a_profile_reach_no_command(imagerctl, tmp_path, step):
    (tmp_path / "script").write_text(COMMAND)
    profile = (f"format: 1\nname: toy\nbus: {{addresses: [0x30]}}\n"
               f"identity: {{title: Toy, version: {{address: 0, value: 1}}}}\n"
               f"registers: {{0: {{name: version, access: ro, default: 1}}}}\n"
               f"presets: {{p: {{doc: A preset, steps: [{step}]}}}}\n")
    (tmp_path / "toy.yaml").write_text(profile)
    assert "toy.yaml:6" in imagerctl("profile", "check", "./toy.yaml", status=2).stderr


@pytest.mark.parametrize("pattern, name", [
    ("%s%n%x-%d.jpg", "%s%n%x-1.jpg"),
    ("%03d%n%1$s%.jpg", "001%n%1$s%.jpg"),
    ("%*d%n.jpg", "%*d%n.jpg"),
])
def test_numbered_name_is_no_format_string(sensor, shared, pattern, name):
    sensor("snapshot", "-o", shared / pattern)
    assert os.listdir(shared) == [name]


def is_plain(text):
    return all(letter.isprintable() or letter in "\n\t" for letter in text)


def test_text_of_a_profile_stays_text(imagerctl, tmp_path):
    profile = (SOURCE / "profiles/mt9v111.yaml").read_text()
    (tmp_path / "shared").symlink_to(SOURCE / "profiles/shared")
    sensor = imagerctl.on("sim:mt9v111", "-s", "./mt9v111.yaml")

    def entitle(title):
        (tmp_path / "mt9v111.yaml").write_text(
            profile.replace("title: MT9V111", f"title: {json.dumps(title)} #", 1))

    entitle(ODD)
    assert "control character" in sensor("describe", status=2).stderr
    entitle("".join(filter(str.isprintable, ODD)))
    assert "touch ran" in sensor("describe").stdout
    for command in (["describe"], ["probe"], ["status"], ["dump", "--as", "c"]):
        result = sensor(*command)
        assert is_plain(result.stdout + result.stderr)
    assert "touch ran" in str(sensor.json("describe"))


def test_name_and_text_of_a_file_stay_text(sensor, tmp_path):
    name = ODD.replace("/", "") + ".ini"
    (tmp_path / name).write_text("[p */ $(touch ran)]\nREG=0,9,77\nSTATE=\x1b */ `touch ran`,1\n")
    run = ["run", name, "--preset", "p */ $(touch ran)"]
    result = sensor(*run, "--junit", "a.xml")
    assert "touch ran" in result.stderr and is_plain(result.stdout + result.stderr)
    assert "<&]]>" in str([node.attrib for node in ElementTree.parse(tmp_path / "a.xml").iter()])
    assert "touch ran" in sensor.json(*run)["notes"][0]

    exports = {kind: sensor("-n", *run, "--as", kind).stdout
               for kind in ("csv", "c", "i2ctransfer")}
    assert all(map(is_plain, exports.values()))
    assert {len(row) for row in csv.reader(io.StringIO(exports["csv"]))} == {8}
    code = subprocess.run(["cc", "-E", "-P", "-xc", "-"], input=exports["c"], text=True,
                          capture_output=True, check=True).stdout
    assert "0x004D" in code and "touch" not in code
    assert all(line.startswith("#") for line in exports["i2ctransfer"].splitlines()
               if "touch" in line)
