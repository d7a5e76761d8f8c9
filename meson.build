project(
  'imagerctl',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wformat=2',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wwrite-strings',
    '-Wundef',
    '-Wvla',
    '-Wno-format-truncation',
  ),
  language: 'c',
)

subdir('profiles')
subdir('src')
imagerctl = executable(
  'imagerctl',
  'src/cli/main.c',
  cli_sources,
  c_args: '-DIMAGERCTL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: core,
  install: true,
)

subdir('completions')
subdir('man')
if get_option('tests')
  subdir('tests')
endif
