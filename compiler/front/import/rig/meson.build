compiler_sources += files(
  'camera.c',
  'distortion.c',
  'edits.c',
  'fields.c',
  'frames.c',
  'pose.c',
  'pose_reading.c',
  'respell.c',
  'views.c',
)
