project('survey', 'c', meson_version: '>=1.0.0')

# From an installed xfold, or else from subprojects/xfold.
xfold_rt = dependency('xfold-rt', fallback: 'xfold')
xfold = find_program('xfold', native: true)

rig = custom_target(
  input: 'rig.xf',
  output: ['rig.c', 'rig.h'],
  depfile: 'rig.d',
  command: [xfold, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)

custom_target(
  input: 'rig.xf',
  output: 'rig.glsl',
  depfile: 'rig.glsl.d',
  command: [xfold, 'compile', '@INPUT@', '--target', 'glsl', '-o', '@OUTPUT@', '--depfile', '@DEPFILE@'],
  build_by_default: true,
)

executable('survey', 'survey.c', rig, dependencies: xfold_rt)
