sources += files(
  'chart.c',
  'chip.c',
  'frames.c',
  'home.c',
  'optics.c',
  'scene.c',
  'sim.c',
  'state.c',
  'wire.c',
)
