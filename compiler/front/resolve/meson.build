compiler_sources += files(
  'assertions.c',
  'blocks.c',
  'conventions.c',
  'dimensions.c',
  'functions.c',
  'imports.c',
  'kernels.c',
  'links.c',
  'motions.c',
  'projections.c',
  'raw_numbers.c',
  'resolve.c',
  'values.c',
  'words.c',
)
compiler_sources += custom_target(
  input: 'builtin.xf',
  output: 'builtin.c',
  command: [find_program('embed.sh'), 'xf_builtin_conventions', '@INPUT@'],
  capture: true,
)
