sources += files('bridge.c', 'length.c', 'port.c', 'source.c', 'stream.c', 'v4l2.c', 'wait.c')
