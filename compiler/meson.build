compiler_includes = include_directories('.')
compiler_sources = files('pipeline.c')
compiler_cc = meson.get_compiler('c', native: generator_only)
compiler_deps = [compiler_cc.find_library('m', required: false)]

if generator_only # and so libxfold-rt is for another machine
  compiler_sources += xfold_rt_sources
  compiler_deps += declare_dependency(
    include_directories: '../runtime',
    dependencies: dependency('threads', native: true),
  )
else
  compiler_deps += xfold_rt_dep
endif

# Each folder adds to compiler_sources and compiler_deps.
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
  native: generator_only,
)
internals_dep = declare_dependency(
  link_with: internals,
  include_directories: compiler_includes,
  dependencies: compiler_deps,
)

subdir('api')
subdir('cli')
