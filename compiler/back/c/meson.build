compiler_sources += files(
  '../target.c',
  'baseline.c',
  'comment.c',
  'depfile.c',
  'dispatch.c',
  'emit.c',
  'expression.c',
  'names.c',
  'reserved.c',
  'signature.c',
)

subdir('vector')
