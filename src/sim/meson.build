sources += files(
  'chart.c',
  'chip.c',
  'fault_store.c',
  'faults.c',
  'frames.c',
  'home.c',
  'optics.c',
  'scene.c',
  'sim.c',
  'spoil.c',
  'state.c',
  'wire.c',
)
