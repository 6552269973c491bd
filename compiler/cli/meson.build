cli_sources = files(
  'apply.c',
  'apply_transfer.c',
  'check.c',
  'compile.c',
  'conventions.c',
  'explain.c',
  'frames.c',
  'help.c',
  'identify.c',
  'main.c',
  'matrix.c',
  'memory.c',
  'messages.c',
  'options.c',
  'output.c',
  'path.c',
  'pose.c',
  'text.c',
  'view.c',
)
subdir('system')

# Linked statically, so that it starts quickly and runs from wherever it is installed.
xfold_exe = executable(
  'xfold', cli_sources,
  dependencies: [xfold_static_dep, internals_dep],
  native: generator_only,
  link_args: wheel_link_args,
  install: not generator_only,
  install_dir: wheel ? wheel_dir : get_option('bindir'),
  link_depends: jit_module,
)
xfold = xfold_exe
meson.override_find_program('xfold', xfold_exe)
