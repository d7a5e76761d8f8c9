"""How long Tab waits for the program. With no sensor named, every profile is loaded."""

from benchmark.figures import Figure, race

ROUNDS = 50
BUDGET_MS = 20
LINES = ("", "-b ", "-s mt9m111 get ", "-s mt9m111 set format=", "get ", "set ", "set a", "set r")


def measure(imagerctl):
    env = imagerctl.environment()
    for line in LINES:
        words = line.split(" ")
        request = imagerctl.argv(["__complete", len(words) - 1, *words])
        ours, start = race([request, imagerctl.argv(["--version"])], env, ROUNDS)
        yield Figure(f"Tab after '{line}'", ours * 1e3, BUDGET_MS, "ms",
                     f"--version {start * 1e3:.2f} ms")
