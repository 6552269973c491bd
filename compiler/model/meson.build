compiler_sources += files(
  'convention.c',
  'kernel.c',
  'step.c',
  'unit.c',
)
