compiler_sources += files(
  'body.c',
  'file.c',
  'function.c',
  'inline.c',
  'names.c',
  'nan.c',
  'reserved.c',
  'shading.c',
)
