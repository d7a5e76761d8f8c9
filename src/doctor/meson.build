sources += files(
  'diagnosis.c',
  'layout_period.c',
)
