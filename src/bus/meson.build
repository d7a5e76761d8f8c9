sources += files('adapters.c', 'drivers.c', 'i2cdev.c', 'lock.c', 'shapes.c')
dependencies += cc.find_library('i2c', has_headers: 'i2c/smbus.h')
