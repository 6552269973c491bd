sweep_kernels = custom_target(
  input: 'sweep.xf',
  output: ['sweep.c', 'sweep.h'],
  depfile: 'sweep.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)
test(
  'example-deskew',
  executable('draw_sweep', 'draw_sweep.c', sweep_kernels, dependencies: [xfold_rt_dep, libpng, libm]),
  args: meson.current_build_dir() / 'sweep.png',
)
