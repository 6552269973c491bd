unreal_kernels = custom_target(
  input: 'mesh.xf',
  output: ['mesh.c', 'mesh.h'],
  depfile: 'mesh.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test('example-unreal', executable('export', 'export.c', unreal_kernels, dependencies: xfold_rt_dep))
