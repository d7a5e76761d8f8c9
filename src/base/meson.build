sources += files(
  'clock.c',
  'error.c',
  'interrupt.c',
  'json.c',
  'memory.c',
  'notes.c',
  'outfile.c',
  'suggest.c',
  'sysfs.c',
  'text.c',
  'units.c',
)
dependencies += dependency('json-c')
