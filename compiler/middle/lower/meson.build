compiler_sources += files(
  'builder.c',
  'cameras.c',
  'ir.c',
  'linear.c',
  'lower.c',
  'meaning.c',
  'normals.c',
  'precision.c',
  'rotation.c',
  'scalars.c',
  'steps.c',
  'visible.c',
)
