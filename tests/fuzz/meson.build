# NAME.c is a target, and inputs/NAME holds its seeds and what it has found. CI replays those;
# ./run fuzzes. An input must be taken, unless its name starts with "refused-".
harness = static_library('harness', 'harness.c', dependencies: core)
replay = static_library('replay', 'replay.c', include_directories: '../unit', dependencies: [core, check])

foreach name : ['codes', 'dumps', 'expressions', 'names', 'profiles', 'scripts', 'sidecars', 'vendor']
  objects = name == 'scripts' ? imagerctl.extract_objects(cli_sources) : []
  program = executable(
    'replay_' + name,
    name + '.c',
    objects: objects,
    link_with: [runner, replay, harness],
    dependencies: [core, check],
  )
  test(
    'replay_' + name,
    program,
    env: {'FUZZ_INPUTS': 'tests/fuzz/inputs' / name},
    suite: 'unit',
    workdir: meson.project_source_root(),
    timeout: 120,
  )
  if cc.get_id() == 'clang'
    executable(
      'fuzz_' + name,
      objects: [objects, program.extract_objects(name + '.c')],
      link_with: harness,
      link_args: '-fsanitize=fuzzer',
      dependencies: core,
      build_by_default: false,
    )
  endif
endforeach
