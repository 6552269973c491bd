compiler_sources += files(
  'attribute.c',
  'declare.c',
  'robot.c',
  'tree.c',
  'xml.c',
)
compiler_deps += dependency('expat', version: '>=2.4.0') # the first to bound entity expansion
