sources += files(
  'i2cdump.c',
  'restore.c',
  'saved.c',
  'script.c',
)
