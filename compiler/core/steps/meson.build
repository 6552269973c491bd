compiler_sources += files(
  'change.c',
  'product.c',
  'projection.c',
  'step.c',
)
