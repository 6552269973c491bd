grammar = custom_target(
  input: 'parser.y',
  output: ['grammar.c', 'grammar.h'],
  command: [
    find_program('bison'), '-Wall', '-Werror=conflicts-sr,conflicts-rr',
    '--output=@OUTPUT0@', '--defines=@OUTPUT1@', '@INPUT@',
  ],
)
scanner = custom_target(
  input: 'scanner.l',
  output: 'scanner.c',
  command: [find_program('flex'), '--outfile=@OUTPUT@', '@INPUT@'],
)
