sources += files(
  'bench.c',
  'board.c',
  'power.c',
  'shoot.c',
  'survey.c',
)
