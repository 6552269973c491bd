compiler_sources += files(
  'checks.c',
  'forest.c',
  'path.c',
  'route.c',
)
