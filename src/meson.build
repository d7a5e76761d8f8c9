# Each layer adds its files to `sources` and the libraries that it calls to `dependencies`.
sources = []
dependencies = [cc.find_library('m', required: false)]

subdir('base')
base = static_library('base', sources, dependencies: dependencies)
# The layers above, and the parsed profiles. A cross build that cannot run the tool does without.
sources = [files('base/preparsed_none.c')]
if meson.can_run_host_binaries()
  sources = [
    custom_target(
      output: 'preparsed.c',
      input: profile_files,
      command: [
        executable('preparse', 'base/preparse.c', sources, link_with: base, dependencies: dependencies),
        '@INPUT@',
      ],
      capture: true,
    ),
  ]
endif

subdir('bus')
subdir('pins')
subdir('image')
subdir('profile')
subdir('capture')
subdir('sim')
subdir('sensor')
subdir('board')
subdir('script')
subdir('doctor')

core = declare_dependency(
  link_with: static_library('imager', sources, link_whole: base, dependencies: dependencies),
  include_directories: include_directories('.'),
  dependencies: dependencies,
)

subdir('cli')
