compiler_sources += files(
  'arrange.c',
  'callouts.c',
  'canvas.c',
  'dot.c',
  'labels.c',
  'outline.c',
  'scene.c',
  'stances.c',
  'survey.c',
  'svg.c',
)
