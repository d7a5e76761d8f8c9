sources += files(
  'bench.c',
  'board.c',
  'power.c',
  'shoot.c',
  'sidecar.c',
  'survey.c',
)
