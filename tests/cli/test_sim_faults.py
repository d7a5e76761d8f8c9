"""Each fault of the simulated board does what the physical one would, and nothing else."""

import signal
import time

import numpy
import pytest

from support import SOURCE

VARIABLE = "IMAGERCTL_SIM_FAULT"
RAW = "sim:mt9d011"


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v112")


def active(board, **options):
    return [(fault["name"], fault["argument"])
            for fault in board.json("sim", "fault", **options)["faults"]]


def frames(board, *faults, settings=(), count=1, dtype="u1"):
    """The first frames after power-on, as [frame, row, byte or word]."""
    board("sim", "reset")
    if settings:
        board("set", *settings)
    board("sim", "fault", "none", *faults)
    result = board.json("snapshot", "--context", "a", "--skip", 0, "--count", count, "-o", "a.raw")
    data = numpy.fromfile(board.directory / "a.raw", dtype)
    return data.reshape(count, result["height"], -1).astype(int)


def bit(values, line):
    return values >> line & 1


def line_faults(lines):
    """What arrives of v on a port of so many lines."""
    top, full = lines - 1, (1 << lines) - 1
    return {
        "stuck-low=3": lambda v: v & ~8,
        f"stuck-high={top}": lambda v: v | 1 << top,
        "shorted=1,4": lambda v: v & ~0x12 | (bit(v, 1) & bit(v, 4)) * 0x12,
        "shorted=1,4,or": lambda v: v | (bit(v, 1) | bit(v, 4)) * 0x12,
        "swapped=5,0": lambda v: v & ~0x21 | bit(v, 0) << 5 | bit(v, 5),
        "reversed": lambda v: sum(bit(v, i) << top - i for i in range(lines)),
        "shifted=+2": lambda v: v << 2 & full,
        "shifted=-1": lambda v: v >> 1,
        "stuck-low=0 stuck-low=1 shifted=1": lambda v: (v & ~3) << 1 & full,
        f"stuck-high={lines}": lambda v: v,
    }


@pytest.mark.parametrize("bus, lines, dtype", [("sim:mt9v112", 8, "u1"), (RAW, 10, "<u2")])
def test_line_faults_act_on_the_noisy_bits_of_the_port(imagerctl, bus, lines, dtype):
    board = imagerctl.on(bus)
    healthy = frames(board, "noise=2", dtype=dtype)
    for fault, arrives in line_faults(lines).items():
        assert (frames(board, fault, "noise=2", dtype=dtype) == arrives(healthy)).all(), fault


def test_noise_has_the_sigma_asked_for(imagerctl):
    board = imagerctl.on(RAW)
    clean = frames(board, dtype="<u2")
    added = (frames(board, "noise=3", dtype="<u2") - clean)[(clean > 100) & (clean < 900)]
    assert added.std() == pytest.approx(3 * 1023 / 255, rel=0.03)
    assert abs(added.mean()) < 0.2


def test_bytes_are_exchanged_or_slip(board):
    healthy = frames(board).ravel()
    assert (frames(board, "luma-chroma").reshape(-1, 2) == healthy.reshape(-1, 2)[:, ::-1]).all()
    assert (frames(board, "byte-slip").ravel()[:-1] == healthy[1:]).all()


@pytest.mark.parametrize("extra", [-8, -1, 3])
def test_rows_repeat_at_their_true_length_in_frames_of_the_granted_size(board, extra):
    healthy, frame = frames(board), frames(board, f"line-length={extra:+}")
    assert frame.shape == healthy.shape
    luma, width = frame.ravel()[1::2], frame.shape[2] // 2
    assert min(range(-12, 13),
               key=lambda n: abs(luma[width + n:] - luma[:-width - n]).mean()) == extra


def test_frames_are_frozen_black_saturated_or_drifting(board):
    def lumas(*faults):
        return frames(board, *faults, settings=["exposure=10ms"], count=3)[:, :, 1::2]

    healthy, frozen = lumas(), lumas("frozen")
    assert (healthy[0] != healthy[2]).any() and (frozen == healthy[0]).all()
    assert lumas("black").max() <= 17 and lumas("saturated").min() >= 235
    assert (abs(numpy.diff(healthy.mean((1, 2)))) < 0.1).all()
    assert (numpy.diff(lumas("drifting").mean((1, 2))) > 1).all()


@pytest.mark.parametrize("mains", [50, 60])
def test_flicker_bands_follow_the_mains_and_vanish_at_whole_half_periods(board, mains):
    def bands(exposure):
        healthy, lit = (frames(board, *faults, settings=[f"exposure={exposure}s"], count=2)
                        [:, :, 1::2].mean(2) - 16 for faults in ([], [f"flicker={mains}"]))
        return lit / healthy

    first, second = bands(0.004)
    row_time = float(board("get", "row_time").stdout.split()[-1].removesuffix("us")) * 1e-6
    spectrum = abs(numpy.fft.rfft(first - first.mean(), 16384))
    assert spectrum.argmax() / 16384 / row_time == pytest.approx(2 * mains, rel=0.08)
    assert abs(first - second).max() > 0.05
    assert abs(bands(1 / (2 * mains)) - 1).max() < 0.02


def test_the_true_clock_sets_the_rate_and_drops_are_counted(board):
    def clip(*faults):
        board("sim", "fault", "none", *faults)
        return board.json("--clock", "24MHz", "snapshot", "--skip", 0, "--count", 5, "-o", "a.raw")

    board("set", "exposure=10ms")
    healthy, fast = clip(), clip("clock=27MHz")
    assert fast["fps"] / healthy["fps"] == pytest.approx(27 / 24)
    assert fast["predicted_fps"] == healthy["predicted_fps"]
    assert (healthy["dropped"], clip("drops=3")["dropped"]) == (0, 2)


@pytest.mark.parametrize("fault, status, words", [
    ("no-frames", 4, "no frame"), ("outputs-off", 4, "no frame"),
    ("held-in-standby", 4, "no frame"), ("line-length=-1000", 4, "line-length"),
    ("no-clock", 3, "sim:"), ("held-in-reset", 3, "sim:"), ("flaky-bus=100", 3, "sim:"),
    ("swapped-id", 3, "0x2912"), ("chip-id=0xBEEF", 3, "0xBEEF"), ("driver=soc_cam", 3, "soc_cam"),
    ("no-adapter", 3, "does not exist"), ("no-permission", 3, "no permission"),
])
def test_a_fault_stops_a_snapshot_until_it_is_cleared(board, fault, status, words):
    board("sim", "fault", fault)
    assert words in board("snapshot", "-o", "a.raw", status=status).stderr
    board("sim", "fault", "none")
    board("snapshot", "--skip", 0, "-o", "a.raw")


def test_the_other_strap_moves_the_sensor(imagerctl):
    board = imagerctl.on("sim:mt9v112@0x48")
    board("sim", "fault", "other-strap")
    assert board.json("status")["address"] == 0x5D


def test_a_busy_line_is_that_line_alone(board):
    board("sim", "fault", "busy-line=standby")
    board("--reset-gpio", "a", "reset", "--hard")
    board("sim", "fault", "busy-line=reset")
    assert "another-program" in board("--reset-gpio", "a", "reset", "--hard", status=3).stderr


def test_the_thermometer_counts_writes_but_not_reads(board):
    def writes():
        return board.json("sim", "fault")["faults"][0]["writes"]

    address = {0x48: 0x5D, 0x5D: 0x48}[board.json("status")["address"]]
    board("sim", "fault", f"other-chip={address}")
    assert "0x1900" in board("-a", address, "status", status=3).stderr
    assert writes() == 0
    board("-a", address, "-s", "mt9v112", "--force", "set", "R5:0=200", status=None)
    assert writes() > 0


def test_a_stuck_bit_spoils_writes_that_set_it(board):
    board("sim", "fault", "stuck-bit=2")
    board("set", "R5:0=0x0103")
    assert "0x0103" in board("set", "R5:0=0x0107", status=1).stderr


def test_flaky_reads_repeat_after_the_fault_is_set_again(board):
    def traces(*faults):
        board("sim", "reset")
        board("sim", "fault", "none", *faults)
        return [board("--trace", "get", "R5:0", status=None).stderr for _ in range(4)]

    assert traces("flaky-reads=30") == traces("flaky-reads=30") != traces()


def test_a_transfer_fails_before_or_after_the_chip_takes_it(board):
    def first_to_leave_the_write(option):
        for n in range(1, 40):
            board("sim", "reset")
            board("set", "R5:0=0x0123", status=3,
                  env={VARIABLE: f"fail-transfer={n}{option},onwards"})
            if "0x0123" in board("get", "R5:0").stdout:
                return n
        raise AssertionError("the write never arrived")

    assert first_to_leave_the_write("") == first_to_leave_the_write(",after") + 1


def test_a_process_signals_itself_or_is_slow(board):
    board("status", env={VARIABLE: "signal=2,SIGKILL"}, status=-signal.SIGKILL)
    board("status", env={VARIABLE: "signal=100000,KILL"})
    start = time.monotonic()
    board("get", "R5:0", env={VARIABLE: "slow=50ms"})
    assert time.monotonic() - start >= 0.1


def test_faults_last_through_a_reset_but_not_a_power_cycle(board):
    board("sim", "fault", "noise=1", "stuck-low=1")
    board("sim", "fault", "noise=2", "stuck-low=2")
    board("--reset-gpio", "a", "reset")
    board("--dry-run", "sim", "fault", "none")
    assert active(board, env={VARIABLE: "black"})[-1] == ("black", "")
    assert active(board) == [("noise", "2"), ("stuck-low", "1"), ("stuck-low", "2")]
    board("sim", "reset")
    assert active(board) == []


@pytest.mark.parametrize("bad", [
    "stuck", "=", "stuck-low", "stuck-low=", "stuck-low=16", "stuck-low=-1", "stuck-low=1,2",
    "swapped=3,3", "shorted=1", "shorted=1,2,xor", "shifted=0", "shifted=3", "black=1",
    "flicker=55", "drops=1", "noise=nan", "clock=5ms", "other-chip=0x90", "busy-line=clock",
    "driver=a/b", "driver=" + "a" * 99, "flaky-bus=101", "fail-transfer=0", "fail-transfer=1,",
    "signal=1", "signal=1,SEGV", "slow=5",
])
def test_a_bad_fault_changes_nothing(board, bad):
    board("sim", "fault", "frozen")
    assert bad[:20] in board("sim", "fault", "none", "black", bad, status=2).stderr
    assert VARIABLE in board("status", env={VARIABLE: bad}, status=2).stderr
    assert active(board) == [("frozen", "")]


def test_the_choices_are_in_a_refusal_and_in_the_manual(board):
    refusal = board("sim", "fault", "wet", status=2).stderr
    manual = (SOURCE / "man/imagerctl-doctor.7.scd").read_text()
    for fault in board.json("sim", "fault")["possible"]:
        assert fault["name"] in refusal and f"*{fault['name']}*" in manual
