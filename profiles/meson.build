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
