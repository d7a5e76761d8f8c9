sources += files(
  'datalines.c',
  'datalines_report.c',
  'datalines_sample.c',
  'datalines_score.c',
  'diagnosis.c',
  'layout_period.c',
  'picture.c',
  'picture_flicker.c',
  'picture_grid.c',
  'picture_light.c',
  'picture_rows.c',
  'picture_slip.c',
)
