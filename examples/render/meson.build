opengl = [dependency('egl', required: false), dependency('glesv2', required: false)]
if not opengl[0].found() or not opengl[1].found()
  subdir_done()
endif

render_kernels = custom_target(
  input: 'camera.xf',
  output: ['camera.c', 'camera.h'],
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@'],
)
render_glsl = custom_target(
  input: 'camera.xf',
  output: 'camera.glsl',
  command: [xfold_exe, 'compile', '@INPUT@', '--target', 'glsl', '-o', '@OUTPUT@'],
  build_by_default: true,
)
test(
  'example-render',
  executable('render', 'render.c', render_kernels, dependencies: [xfold_rt_dep, opengl, libm]),
  args: render_glsl,
  # Mesa keeps its memory until the process ends.
  env: {'LIBGL_ALWAYS_SOFTWARE': '1', 'ASAN_OPTIONS': 'detect_leaks=0'},
  timeout: 120,
)
