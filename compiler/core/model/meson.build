compiler_sources += files(
  'convention.c',
  'kernel.c',
  'layout.c',
  'lens.c',
  'names.c',
  'step.c',
  'symbols.c',
  'synonyms.c',
  'unit.c',
)
