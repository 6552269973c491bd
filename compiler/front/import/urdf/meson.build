compiler_sources += files(
  'attribute.c',
  'declare.c',
  'robot.c',
  'tree.c',
  'xml.c',
)
# Release 2.4 is the first to bound entity expansion.
compiler_deps += dependency('expat', version: '>=2.4.0', native: generator_only)
