compiler_sources += files(
  'colmap_files.c',
)
