check = dependency('check')
runner = static_library('runner', 'runner.c', dependencies: check)

# One name a line, in order: test_NAME.c defines add_tests().
unit_tests = [
  'encode',
  'catalog',
  'controls',
  'document',
  'expr',
  'codes',
  'format',
  'gpio',
  'lock',
  'names',
  'picture',
  'profile',
  'shapes',
  'sim_frames',
  'sim_state',
  'sim_wire',
  'solver',
  'source',
  'stats',
  'textfile',
  'units',
  'v4l2',
]

foreach name : unit_tests
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    link_with: runner,
    dependencies: [core, check],
  )
  test(name, program, suite: 'unit', workdir: meson.project_source_root(), timeout: 120)
endforeach
