compiler_sources += files(
  'checks.c',
  'checks/cameras.c',
  'checks/doubts.c',
  'checks/edits.c',
  'checks/mirrors.c',
  'checks/units.c',
  'facts.c',
  'forest.c',
  'path.c',
  'route.c',
)
