# What flex and bison write is not held to the project's warnings.
generated = static_library(
  'xfold-grammar', grammar, scanner,
  include_directories: compiler_includes,
  c_args: compiler_cc.get_supported_arguments(
    '-Wno-conversion', '-Wno-sign-conversion', '-Wno-sign-compare', '-Wno-unused-function',
    '-Wno-unused-parameter', '-Wno-missing-prototypes', '-Wno-unused-but-set-variable',
  ),
  gnu_symbol_visibility: 'hidden',
  native: generator_only,
)
compiler_deps += declare_dependency(link_whole: generated, sources: grammar[1])
compiler_sources += files(
  'errors.c',
  'hints.c',
  'parse.c',
  'tree.c',
)
