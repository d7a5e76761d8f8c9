sources += files('develop.c', 'format.c', 'frame.c', 'jpeg.c', 'jpeg_trap.c', 'picture.c')
sources += files('dng.c', 'exif.c', 'png.c', 'tiff.c')
sources += files('recorder.c', 'recorder_destination.c', 'recorder_queue.c')

# These files hold the loops over pixels, which gcc only vectorises at -O3.
pixel_loops = static_library(
  'pixel_loops',
  files('demosaic.c', 'pack.c', 'rows.c', 'stats.c', 'unpack.c', 'y4m.c'),
  include_directories: include_directories('..'),
  override_options: ['optimization=3'],
)

dependencies += [
  declare_dependency(link_with: pixel_loops),
  dependency('libjpeg'),
  dependency('libpng'),
  dependency('threads'),
]
