"""Ten times the input costs about ten times as much, at most. Scripts are in bench_scripts."""

import json

from benchmark.figures import Figure, race


def vendor_file(directory, count):
    path = directory / f"{count}.ini"
    path.write_text("[p]\n" + "".join(f"REG=0,9,{n % 200 + 1}\n" for n in range(count)))
    return ["-b", "sim:mt9m111", "run", path, "--preset", "p"]


def profile(directory, count):
    path = directory / f"toy{count}.yaml"
    head = {"format": 1, "name": "toy", "bus": {"addresses": [0x30], "address_bits": 16},
            "identity": {"title": "Toy", "version": {"address": 0, "value": 1}}}
    registers = {n: {"name": f"word_{n}", "default": 1} for n in range(count)}
    values = {f"twice_{n}": f"2 * word_{n}" for n in range(count)}
    path.write_text(json.dumps({**head, "registers": registers, "values": values}, indent=1))
    return ["profile", "check", path]


def frame(directory, count):
    path = directory / f"{count}.raw"
    path.write_bytes(bytes(range(256)) * 10 * count)
    return ["decode", path, "--format", "uyvy", "--size", f"1280x{count}", "-o", f"{path}.jpg"]


def measure(imagerctl):
    for make, usual, things in ((vendor_file, 10_000, "vendor lines"), (profile, 500, "registers"),
                                (frame, 1024, "rows")):
        commands = [imagerctl.argv(make(imagerctl.directory, n)) for n in (usual, 10 * usual)]
        short, long = race(commands, imagerctl.environment(), 3)
        yield Figure(f"{10 * usual:,} {things}: {long * 1e3:.0f} ms", long / short, 20,
                     "x a tenth")
