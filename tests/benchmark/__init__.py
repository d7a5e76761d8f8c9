"""The benchmark: `meson test -C build --benchmark -v`, or `python3 -m benchmark [NAME]` in tests/.

To add figures, write bench_NAME.py with a generator `measure(imagerctl)`. It is given the runner
of the tests, in an empty directory, and yields Figures.
"""
