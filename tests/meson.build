suite_dep = declare_dependency(
  link_with: static_library(
    'suite', 'support/suite.c',
    dependencies: [cunit, internals_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [cunit, internals_dep],
)

foreach area : [
  'language', 'urdf', 'verify', 'identify', 'view', 'emit', 'vector', 'kernels', 'library',
  'command', 'apply', 'integration',
]
  subdir(area)
endforeach
