sources += files(
  'anonymous.c',
  'datalines.c',
  'datalines_report.c',
  'datalines_sample.c',
  'datalines_score.c',
  'diagnosis.c',
  'ladder.c',
  'layout.c',
  'layout_content.c',
  'layout_format.c',
  'layout_period.c',
  'picture.c',
  'picture_flicker.c',
  'picture_grid.c',
  'picture_light.c',
  'picture_rows.c',
  'picture_slip.c',
  'ramp.c',
  'rawfile.c',
  'report.c',
  'rungs_answer.c',
  'rungs_bus.c',
  'rungs_contact.c',
  'rungs_frames.c',
  'rungs_picture.c',
  'rungs_state.c',
)

# For reports.
libraries = []
foreach name : ['libgpiod', 'yaml-0.1', 'json-c', 'libjpeg', 'libpng']
  libraries += name + ' ' + dependency(name).version()
endforeach
built_with = configuration_data()
built_with.set_quoted('BUILT_VERSION', meson.project_version())
built_with.set_quoted('BUILT_WITH_LIBRARIES', ', '.join(libraries))
configure_file(output: 'built.h', configuration: built_with)
