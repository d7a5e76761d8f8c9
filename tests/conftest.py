from collections import Counter

import pytest

from support.runner import Runner

SAMPLE_ONE_IN = 8


def pytest_addoption(parser):
    parser.addoption("--sanitized", action="store_true",
                     help="leave out tests marked unsanitized, and sample those marked sweep")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--sanitized"):
        return
    cases_seen = Counter()
    kept, left_out = [], []
    for item in items:
        passed_over = item.get_closest_marker("sweep") and cases_seen[item.function] % SAMPLE_ONE_IN
        cases_seen[item.function] += 1
        (left_out if passed_over or item.get_closest_marker("unsanitized") else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture
def imagerctl(tmp_path):
    """The binary, run in tmp_path with simulated boards and settings of its own."""
    return Runner(tmp_path)
