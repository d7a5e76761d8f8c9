sources += files(
  'assignment.c',
  'chip.c',
  'context.c',
  'dump.c',
  'identify.c',
  'loops.c',
  'overlay.c',
  'perform.c',
  'plan.c',
  'rig.c',
  'sensor.c',
)
