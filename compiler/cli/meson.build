cli_sources = files(
  'apply.c',
  'apply_motion.c',
  'apply_transfer.c',
  'check.c',
  'compile.c',
  'conventions.c',
  'explain.c',
  'help.c',
  'identify.c',
  'main.c',
  'matrix.c',
  'options.c',
  'output.c',
  'path.c',
  'view.c',
)

# Linked statically, so that it starts quickly and runs from wherever it is installed.
xfold_exe = executable(
  'xfold', cli_sources,
  dependencies: [pointfile_dep, xfold_static_dep, internals_dep],
  native: generator_only,
  install: not generator_only,
  link_depends: jit_module,
)
xfold = xfold_exe
meson.override_find_program('xfold', xfold_exe)
