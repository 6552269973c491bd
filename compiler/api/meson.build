public_includes = include_directories('../include')

api_sources = files(
  'apply.c',
  'apply_motion.c',
  'apply_settings.c',
  'binding.c',
  'call.c',
  'declarations.c',
  'emit.c',
  'explain.c',
  'identify.c',
  'kernel.c',
  'layout.c',
  'params.c',
  'path.c',
  'pose.c',
  'program.c',
  'report.c',
  'view.c',
)

xfold_static = static_library(
  'xfold', api_sources,
  c_args: '-DXFOLD_VERSION="@0@"'.format(meson.project_version()),
  dependencies: internals_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  native: generator_only,
  install: not generator_only and not wheel,
)
xfold_static_dep = declare_dependency(link_with: xfold_static, include_directories: public_includes)
if generator_only or wheel
  subdir_done()
endif
install_headers('../include/xfold.h')

version_script = meson.current_source_dir() / 'xfold.map'
xfold_shared = shared_library(
  'xfold',
  objects: xfold_static.extract_all_objects(recursive: false),
  dependencies: internals_dep,
  # The pool's threads may outlive a dlclose, so their code has to.
  link_args: cc.get_supported_link_arguments('-Wl,-z,nodelete') + (
    host_machine.system() == 'darwin' ? [] : ['-Wl,--version-script=' + version_script]
  ),
  link_depends: [version_script, jit_module],
  version: meson.project_version(),
  soversion: 0,
  install: true,
)

xfold_dep = declare_dependency(link_with: xfold_shared, include_directories: public_includes)
meson.override_dependency('xfold', xfold_dep)

import('pkgconfig').generate(
  xfold_shared,
  name: 'xfold',
  description: 'Coordinate transforms, checked, folded and compiled at run time',
  libraries_private: compiler_deps,
  variables: ['xfold=${bindir}/xfold'],
)
