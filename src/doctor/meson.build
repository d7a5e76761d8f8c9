sources += files(
  'diagnosis.c',
  'layout_period.c',
  'picture.c',
  'picture_flicker.c',
  'picture_grid.c',
  'picture_light.c',
  'picture_rows.c',
  'picture_slip.c',
)
