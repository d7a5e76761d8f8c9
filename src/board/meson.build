sources += files(
  'bench.c',
  'board.c',
  'power.c',
  'sample.c',
  'shoot.c',
  'sidecar.c',
  'survey.c',
)
