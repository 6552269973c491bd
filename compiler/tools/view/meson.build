compiler_sources += files(
  'arrange.c',
  'callouts.c',
  'canvas.c',
  'cone.c',
  'dot.c',
  'labels.c',
  'outline.c',
  'scene.c',
  'places.c',
  'trees.c',
  'sight.c',
  'svg.c',
)
