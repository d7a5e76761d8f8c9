sources += files(
  'catalog.c',
  'expr_eval.c',
  'expr_names.c',
  'expr_parse.c',
  'expr_walk.c',
  'load.c',
  'load_controls.c',
  'load_expr.c',
  'load_fields.c',
  'load_files.c',
  'load_head.c',
  'load_links.c',
  'load_nodes.c',
  'load_output.c',
  'load_parts.c',
  'load_registers.c',
  'load_steps.c',
  'names.c',
  'notation.c',
  'output.c',
  'places.c',
  'profile.c',
  'reading.c',
  'registers.c',
)

# Where places.c looks for the shipped profiles. The first two are relative to the binary.
bin_to_profiles = run_command(
  'realpath',
  '--canonicalize-missing',
  '--no-symlinks',
  '--relative-to=' + get_option('prefix') / get_option('bindir'),
  profiles_dir,
  check: true,
).stdout().strip()
configure_file(
  output: 'places_config.h',
  configuration: {
    'PROFILES_IN_BUILD': '"@0@"'.format(profiles_link),
    'PROFILES_FROM_BINDIR': '"@0@"'.format(bin_to_profiles),
    'PROFILES_INSTALLED': '"@0@"'.format(profiles_dir),
  },
)
