sources += files(
  'compare.c',
  'export_c.c',
  'export_lines.c',
  'export_parts.c',
  'export_shell.c',
  'i2cdump.c',
  'restore.c',
  'saved.c',
  'savedbus.c',
  'script.c',
)
