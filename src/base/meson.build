sources += files(
  'clock.c',
  'error.c',
  'interrupt.c',
  'memory.c',
  'notes.c',
  'outfile.c',
  'suggest.c',
  'sysfs.c',
  'text.c',
  'units.c',
)
