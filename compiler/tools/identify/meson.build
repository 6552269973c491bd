compiler_sources += files(
  'affine.c',
  'conversions.c',
  'identify.c',
  'lens.c',
  'notation.c',
  'numeral.c',
  'pasted.c',
  'plain.c',
  'recipe.c',
  'scan.c',
)
