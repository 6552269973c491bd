compiler_sources += files(
  'baseline.c',
  'comment.c',
  'depfile.c',
  'dispatch.c',
  'emit.c',
  'expression.c',
  'signature.c',
)

subdir('vector')
