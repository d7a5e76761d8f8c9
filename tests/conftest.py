import pytest

from support.runner import Runner


@pytest.fixture
def imagerctl(tmp_path):
    """The binary, run in tmp_path with simulated boards and settings of its own."""
    return Runner(tmp_path)
