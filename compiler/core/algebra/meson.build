compiler_sources += files(
  'classes.c',
  'decompose.c',
  'derivative.c',
  'evaluate.c',
  'matrix.c',
  'quaternion.c',
  'real.c',
  'scalar.c',
  'transform.c',
  'vector.c',
)
