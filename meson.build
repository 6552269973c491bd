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
if get_option('tests').allowed()
  subdir('examples')
  subdir('tests')
endif
