"""Prints each figure beside its budget and its peer, and fails if any is over."""

import importlib
import sys
import tempfile
from pathlib import Path

from support.runner import Runner


def figures(name):
    with tempfile.TemporaryDirectory() as directory:
        module = importlib.import_module(f"benchmark.bench_{name}")
        yield from module.measure(Runner(Path(directory)))


def main(names):
    everything = sorted(path.stem.removeprefix("bench_")
                        for path in Path(__file__).parent.glob("bench_*.py"))
    over = False
    print(f"{'':42} {'measured':>8} {'budget':>7} {'':10}{'':5} peer")
    for name in names or everything:
        for figure in figures(name):
            print(f"{figure.name:42} {figure.value:8.3g} {figure.budget:7.3g} {figure.unit:10}"
                  f"{'OVER' if figure.over else 'ok':5} {figure.peer}".rstrip(), flush=True)
            over |= figure.over
    return int(over)


sys.exit(main(sys.argv[1:]))
