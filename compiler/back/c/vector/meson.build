compiler_sources += files(
  'loops.c',
  'memory.c',
  'operations.c',
  'prelude.c',
  'printer.c',
  'simd128.c',
  'visible.c',
)
