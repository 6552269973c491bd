compiler_includes = include_directories('.')
compiler_sources = []
compiler_deps = [libm]

# Each folder adds to the two lists above.
foreach stage : [
  'base', 'number', 'algebra', 'model', 'parse', 'resolve', 'urdf', 'fold', 'verify', 'identify', 'view',
  'lower', 'vector', 'emit', 'portable', 'jit', 'pointfile',
]
  subdir(stage)
endforeach

internals = static_library(
  'xfold-internals', compiler_sources,
  include_directories: compiler_includes,
  dependencies: compiler_deps,
  gnu_symbol_visibility: 'hidden',
)
internals_dep = declare_dependency(
  link_with: internals,
  include_directories: compiler_includes,
  dependencies: compiler_deps,
)

subdir('api')
subdir('cli')
