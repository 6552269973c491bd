project(
  'xfold', 'c',
  version: '0.1.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    # Folding relies on each operation being rounded as it is written.
    '-ffp-contract=off',
    '-Wconversion', '-Wshadow', '-Wformat=2', '-Wundef', '-Wvla', '-Wwrite-strings',
    '-Wstrict-prototypes', '-Wmissing-prototypes',
  ),
  language: 'c',
)

subdir('runtime')
subdir('grammar')
subdir('compiler')

cunit = dependency(
  'cunit',
  required: get_option('tests').disable_auto_if(meson.is_subproject() or meson.is_cross_build()),
)
if cunit.found()
  subdir('examples')
  subdir('tests')
endif
if get_option('bench').enabled()
  subdir('tests/bench')
endif
if get_option('fuzz').enabled()
  subdir('tests/fuzz')
endif
