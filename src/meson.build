# Each layer adds its files to `sources` and the libraries that it calls to `dependencies`.
sources = []
dependencies = [cc.find_library('m', required: false)]

subdir('base')
subdir('bus')
subdir('pins')
subdir('image')
subdir('profile')
subdir('capture')
subdir('sim')
subdir('sensor')
subdir('board')

core = declare_dependency(
  link_with: static_library('imager', sources, dependencies: dependencies),
  include_directories: include_directories('.'),
  dependencies: dependencies,
)

subdir('cli')
