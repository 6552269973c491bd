compiler_sources += files(
  'checks.c',
  'facts.c',
  'forest.c',
  'path.c',
  'route.c',
)
