compiler_sources += files(
  'attribute.c',
  'declare.c',
  'respell.c',
  'robot.c',
  'tree.c',
  'xacro.c',
)
