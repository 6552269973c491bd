compiler_sources += files(
  'loops.c',
  'memory.c',
  'operations.c',
  'prelude.c',
  'printer.c',
  'visible.c',
)
