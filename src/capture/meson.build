sources += files(
  'bridge.c',
  'framer.c',
  'length.c',
  'measure.c',
  'port.c',
  'quirks.c',
  'scanner.c',
  'source.c',
  'stream.c',
  'v4l2.c',
  'wait.c',
)
