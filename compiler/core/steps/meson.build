compiler_sources += files(
  'change.c',
  'distortion.c',
  'field.c',
  'interpolate.c',
  'lens.c',
  'mapping.c',
  'mistyped.c',
  'product.c',
  'projection.c',
  'stages.c',
  'step.c',
  'undistort.c',
)
