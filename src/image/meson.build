sources += files('format.c', 'frame.c', 'jpeg_trap.c', 'pack.c', 'picture.c')
dependencies += [dependency('libjpeg'), dependency('libpng')]
