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
  'support',
  'core/algebra', 'core/model', 'core/steps',
  'front/parse', 'front/resolve', 'front/import',
  'middle/fold', 'middle/verify', 'middle/lower', 'middle/vector',
  'back/c', 'back/shader', 'back/portable', 'back/jit',
  'tools/explain', 'tools/identify', 'tools/view', 'tools/pointfile',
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
