scdoc = find_program('scdoc', native: true, required: get_option('man'))

pages = [
  'imagerctl.1',
  'imagerctl-doctor.7',
  'imagerctl-profile.5',
  'imagerctl-sensors.7',
  'imagerctl-wiring.7',
]

if scdoc.found()
  awk = find_program('awk', native: true)
  foreach page : pages
    roff = custom_target(
      page + '.roff',
      input: page + '.scd',
      output: page + '.roff',
      command: scdoc,
      feed: true,
      capture: true,
    )
    custom_target(
      page,
      input: roff,
      output: page,
      command: [awk, '-f', files('tidy.awk'), '@INPUT@'],
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
    )
  endforeach
endif
