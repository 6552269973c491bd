compiler_sources += files(
  'builder.c',
  'ir.c',
  'linear.c',
  'lower.c',
  'meaning.c',
  'names.c',
  'normals.c',
  'reserved.c',
  'rotation.c',
  'scalars.c',
  'steps.c',
)
