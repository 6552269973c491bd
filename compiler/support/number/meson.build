add_languages('c', native: true)
print_powers = executable(
  'print-powers', 'print_powers.c', 'big.c',
  include_directories: compiler_includes,
  native: true,
)

compiler_sources += files('big.c', 'layout.c', 'read.c', 'write.c')
compiler_sources += custom_target(output: 'powers.c', command: print_powers, capture: true)
