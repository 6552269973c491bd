project(
  'xfold', 'c',
  version: '0.1.0',
  meson_version: '>=1.0.0',
  default_options: [
    'c_std=c11', 'warning_level=3', 'buildtype=debugoptimized', 'pkgconfig.relocatable=true',
  ],
)

# As a subproject of a cross build, the compiler is wanted on the build machine, to generate code,
# and only the runtime on the target.
generator_only = meson.is_subproject() and meson.is_cross_build()
compiler_system = (generator_only ? build_machine : host_machine).system()

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)

# _XOPEN_SOURCE gives MinGW a standard printf, but gcc would check formats against Microsoft's. And
# its isfinite converts to float in a branch that is not taken.
mingw_args = ['-Wno-format', '-Wno-float-conversion']

foreach native : generator_only ? [false, true] : [false]
  add_languages('c', native: native)
  add_project_arguments(
    '-D_XOPEN_SOURCE=700',
    '-D_DARWIN_C_SOURCE', # or macOS takes the line above to mean "and nothing else"
    meson.get_compiler('c', native: native).get_supported_arguments(
      meson.is_subproject() ? '-std=c11' : [], # a subproject's c_std gives way to its parent's
      # Folding relies on each operation being rounded as it is written.
      '-ffp-contract=off',
      '-Wconversion', '-Wshadow', '-Wformat=2', '-Wundef', '-Wvla', '-Wwrite-strings',
      '-Wstrict-prototypes', '-Wmissing-prototypes',
      '-Wno-enum-float-conversion', # an enum is how C names an int constant
    ),
    (native ? build_machine : host_machine).system() == 'windows' ? mingw_args : [],
    language: 'c',
    native: native,
  )
endforeach
if host_machine.system() == 'windows' # so that xfold needs no DLL of MinGW's
  add_project_link_arguments(cc.get_supported_link_arguments('-static-libgcc'), language: 'c')
endif

# A wheel installs the Python package alone, with the command and the JIT's module inside it.
wheel = get_option('wheel')
wheel_dir = wheel ? import('python').find_installation(pure: false).get_install_dir(subdir: 'xfold') : ''
# An RPATH, unlike a RUNPATH, also serves what the libraries themselves need.
wheel_link_args = wheel and compiler_system == 'linux' ? ['-Wl,--disable-new-dtags,-rpath,$ORIGIN/libraries'] : []

subdir('runtime')
if not meson.is_subproject() and not wheel
  subdir('compiler/install')
endif
if not get_option('compiler')
  subdir_done()
endif
subdir('grammar')
subdir('compiler')

cunit = dependency(
  'cunit',
  required: get_option('tests').disable_auto_if(meson.is_subproject() or meson.is_cross_build()),
)
python_package = []
if wheel or ((cunit.found() or get_option('bench').enabled()) and not meson.is_cross_build())
  subdir('compiler/python')
endif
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
