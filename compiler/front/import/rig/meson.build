compiler_sources += files(
  'edits.c',
)
