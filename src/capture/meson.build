sources += files('bridge.c', 'port.c', 'source.c', 'stream.c', 'v4l2.c', 'wait.c')
