"""Prints how many tests passed and how many did not, from the logs that tests/run leaves."""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree


def unit_outcomes(log):
    for line in log.read_text().splitlines():
        program = json.loads(line)
        summary = re.search(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)",
                            program.get("stdout", ""))
        checks, failures, errors = map(int, summary.groups()) if summary else (0, 0, 0)
        yield from [True] * (checks - failures - errors) + [False] * (failures + errors)
        if failures + errors == 0 and (program["result"] != "OK" or checks == 0):
            yield False


def pytest_outcomes(log):
    for case in ElementTree.parse(log).iter("testcase"):
        yield not any(child.tag in ("failure", "error", "skipped") for child in case)


def main(logs):
    outcomes = []
    for name, read in (("testlog.json", unit_outcomes), ("pytest.xml", pytest_outcomes)):
        if (logs / name).exists():
            outcomes += read(logs / name)
    print(outcomes.count(True), outcomes.count(False))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
