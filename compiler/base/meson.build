compiler_sources += files(
  'arena.c',
  'diagnostic.c',
  'escape.c',
  'source.c',
  'spelling.c',
  'table.c',
  'text.c',
  'unicode.c',
)
