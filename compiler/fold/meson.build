compiler_sources += files(
  'change.c',
  'checks.c',
  'forest.c',
  'path.c',
  'product.c',
  'projection.c',
  'route.c',
  'step.c',
)
