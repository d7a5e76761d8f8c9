scdoc = find_program('scdoc', native: true, required: get_option('man'))

pages = [
  'imagerctl.1',
  'imagerctl-doctor.7',
  'imagerctl-profile.5',
  'imagerctl-sensors.7',
]

if scdoc.found()
  foreach page : pages
    custom_target(
      page,
      input: page + '.scd',
      output: page,
      command: scdoc,
      feed: true,
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
    )
  endforeach
endif
