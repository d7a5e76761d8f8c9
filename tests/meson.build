subdir('unit')
subdir('fuzz')

executable('solve_times', 'benchmark/solve_times.c', dependencies: core)

# The tests of the binary, in cli/ and kernel/, are pytest's: tests/run runs them.
benchmark(
  'budgets',
  find_program('/usr/bin/python3', 'python3'),
  args: ['-B', '-m', 'benchmark'],
  env: {'IMAGERCTL_BINARY': meson.project_build_root() / 'imagerctl'},
  workdir: meson.current_source_dir(),
  timeout: 900,
)
