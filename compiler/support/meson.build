compiler_sources += files(
  'arena.c',
  'diagnostic.c',
  'escape.c',
  'source.c',
  'spelling.c',
  'system_posix.c',
  'table.c',
  'text.c',
  'unicode.c',
)
compiler_deps += dependency('dl', native: generator_only)

subdir('number')
