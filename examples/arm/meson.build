arm_kernels = custom_target(
  input: 'arm.xf',
  output: ['arm.c', 'arm.h'],
  depfile: 'arm.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test('example-arm', executable('reach', 'reach.c', arm_kernels, dependencies: xfold_rt_dep))
test('example-arm-solve', executable('solve', 'solve.c', arm_kernels, dependencies: [xfold_rt_dep, libm]))
