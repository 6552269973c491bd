rover_kernels = custom_target(
  input: 'rover.xf',
  output: ['rover.c', 'rover.h'],
  depfile: 'rover.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test('example-calibration', executable('look', 'look.c', rover_kernels, dependencies: xfold_rt_dep))
