import signal
from collections import Counter

import pytest

from support.runner import Runner

# A process takes ten times as long under sanitizers. Every test still runs, on some of its cases.
CASES_ONE_IN = 3
SWEEP_CASES_ONE_IN = 16


def pytest_addoption(parser):
    parser.addoption("--sanitized", action="store_true",
                     help="leave out tests marked unsanitized, and sample the cases of the others")


def pytest_configure():
    # Under nohup the binary would rightly ignore SIGHUP too; it does not inherit a handler.
    if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: None)


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--sanitized"):
        return
    cases_seen = Counter()
    kept, left_out = [], []
    for item in items:
        one_in = SWEEP_CASES_ONE_IN if item.get_closest_marker("sweep") else CASES_ONE_IN
        passed_over = cases_seen[item.function] % one_in
        cases_seen[item.function] += 1
        (left_out if passed_over or item.get_closest_marker("unsanitized") else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture
def imagerctl(tmp_path):
    """The binary, run in tmp_path with simulated boards and settings of its own."""
    return Runner(tmp_path)


@pytest.fixture
def write_file(tmp_path):
    """Saves text or bytes where the binary runs, and gives the name back."""
    def write(content, name):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write
