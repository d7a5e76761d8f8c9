profiles_dir = get_option('prefix') / get_option('datadir') / 'imagerctl' / 'profiles'
profiles_link = 'profiles' / 'shipped'

# These are parsed at build time, which makes commands start faster. Any others work all the same.
profile_files = files(
  'mt9d011.yaml',
  'mt9m111.yaml',
  'mt9v111.yaml',
  'mt9v112.yaml',
  'shared/relatives.yaml',
  'shared/soc-behaviour.yaml',
  'shared/soc-clock-divider.yaml',
  'shared/soc-controls.yaml',
  'shared/soc-low-power.yaml',
  'shared/soc-registers.yaml',
  'shared/soc-tuning.yaml',
)

install_subdir(
  meson.current_source_dir(),
  install_dir: profiles_dir,
  strip_directory: true,
  exclude_files: 'meson.build',
)

# Through this link the binary in the build tree finds them, with no source path compiled in.
run_command(
  'ln',
  '-sfn',
  meson.current_source_dir(),
  meson.project_build_root() / profiles_link,
  check: true,
)
