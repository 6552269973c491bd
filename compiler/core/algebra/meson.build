compiler_sources += files(
  'classes.c',
  'decompose.c',
  'evaluate.c',
  'matrix.c',
  'real.c',
  'scalar.c',
  'transform.c',
  'vector.c',
)
