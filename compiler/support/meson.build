compiler_sources += files(
  'arena.c',
  'diagnostic.c',
  'escape.c',
  'lock.c',
  'source.c',
  'spelling.c',
  'table.c',
  'text.c',
  'unicode.c',
)

subdir('number')
