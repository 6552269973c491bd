cli_sources = files('apply_motion.c', 'apply_transfer.c', 'help.c', 'main.c', 'options.c', 'output.c', 'path.c')

commands = []
foreach command : ['check', 'compile', 'matrix', 'explain', 'apply', 'view', 'conventions', 'identify']
  if import('fs').exists(command + '.c')
    cli_sources += files(command + '.c')
    commands += '&xf_@0@_command'.format(command)
  endif
endforeach

# Linked statically, so that it starts quickly and runs from wherever it is installed.
xfold_exe = executable(
  'xfold', cli_sources,
  c_args: '-DCOMMANDS=' + ','.join(commands),
  dependencies: [pointfile_dep, xfold_static_dep, internals_dep],
  native: generator_only,
  install: not generator_only,
  link_depends: jit_module,
)
xfold = xfold_exe
meson.override_find_program('xfold', xfold_exe)
