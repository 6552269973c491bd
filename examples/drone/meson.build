drone_kernels = custom_target(
  input: 'drone.xf',
  output: ['drone.c', 'drone.h'],
  depfile: 'drone.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test('example-drone', executable('locate', 'locate.c', drone_kernels, dependencies: xfold_rt_dep))
