compiler_sources += files(
  'cost.c',
  'functions.c',
  'interleaved.c',
  'lanewise.c',
  'route.c',
  'rows.c',
  'shuffle.c',
  'tiling.c',
  'transposed.c',
  'values.c',
  'vector.c',
  'vectorise.c',
)
