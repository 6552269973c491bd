vulkan_kernels = custom_target(
  input: 'camera.xf',
  output: ['camera.c', 'camera.h'],
  depfile: 'camera.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test('example-vulkan', executable('uniforms', 'uniforms.c', vulkan_kernels, dependencies: xfold_rt_dep))
