libpng = dependency('libpng', include_type: 'system', required: get_option('tests'), disabler: true)

lidar_rig = custom_target(
  input: 'rig.xf',
  output: ['rig.c', 'rig.h'],
  depfile: 'rig.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
make_scan = executable('make_scan', 'make_scan.c', dependencies: libm)
draw_scan = executable('draw_scan', 'draw_scan.c', lidar_rig, dependencies: [xfold_rt_dep, libpng])
