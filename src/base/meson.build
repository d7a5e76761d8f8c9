dependencies += dependency('json-c')
sources += files(
  'clock.c',
  'document.c',
  'error.c',
  'interrupt.c',
  'json.c',
  'lines.c',
  'memory.c',
  'notes.c',
  'outfile.c',
  'place.c',
  'preparsed_find.c',
  'suggest.c',
  'sysfs.c',
  'table.c',
  'text.c',
  'textfile.c',
  'units.c',
)
dependencies += dependency('yaml-0.1')
