gpiod = dependency('libgpiod', version: '>= 1.6')
dependencies += gpiod
sources += files('gpio.c', gpiod.version().version_compare('>= 2') ? 'gpiod2.c' : 'gpiod1.c')
