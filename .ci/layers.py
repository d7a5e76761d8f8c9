"""Fails unless includes run one way, down the table in src/README.md, and no C names a sensor."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "src"


def read_rows():
    """The row of each layer in the map. Layers of one row may not include each other."""
    cells = re.findall(r"^\| (`\w+/`[^|]*)\|", (SOURCE / "README.md").read_text("utf-8"), re.M)
    return {layer: row for row, cell in enumerate(cells) for layer in re.findall(r"\w+", cell)}


def sensor_pattern():
    """The name of any profile or relative, also without its family's prefix: 'ab1c234', 'c234'."""
    names = {path.stem for path in ROOT.glob("profiles/*.yaml")}
    relatives = (ROOT / "profiles/shared/relatives.yaml").read_text("utf-8")
    for key in re.findall(r"^  ([\w/]+):", relatives, re.M):
        names.update(key.split("/"))
    tails = {rf"(?<![0-9a-z]){name[-4:]}\b" for name in names if re.search(r"\D\d{3}$", name)}
    return re.compile("|".join(sorted(map(re.escape, names)) + sorted(tails)), re.I)


def include_fault(layer, line, rows):
    include = re.match(r'\s*#\s*include\s*(["<])([^/">]+)/([^">]+)', line)
    if not include:
        return None
    quote, other, rest = include.groups()
    if ".." in f"{other}/{rest}" or (quote == '"' and other not in rows):
        return "name the header as LAYER/FILE.h"
    if other == layer or other not in rows:
        return None
    if rows[other] <= rows[layer]:
        return f"{layer}/ may not include {other}/, which is not below it"
    if re.search(r"Private to\b", (SOURCE / other / rest).read_text("utf-8")):
        return f"{other}/{rest} is private to {other}/"
    return None


def faults():
    rows, sensor = read_rows(), sensor_pattern()
    for path in sorted(SOURCE.rglob("*.[ch]")):
        name, layer = path.relative_to(ROOT), path.relative_to(SOURCE).parts[0]
        if layer not in rows:
            yield f"{name}: src/README.md has no layer {layer}/"
            continue
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            if fault := include_fault(layer, line, rows):
                yield f"{name}:{number}: {fault}"
            if found := sensor.search(line):
                yield f"{name}:{number}: '{found[0]}' names a sensor, which only a profile may"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
