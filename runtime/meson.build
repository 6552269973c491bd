# Static only: a program that uses generated code then runs wherever it is copied, and takes in
# only the parts that it calls.
xfold_rt_sources = files('pool.c', 'processor.c')
xfold_rt_needs = host_machine.system() == 'windows' ? [] : [libm, dependency('threads')]

xfold_rt = static_library(
  'xfold-rt', xfold_rt_sources,
  dependencies: xfold_rt_needs,
  pic: true,
  install: not wheel,
)
xfold_rt_dep = declare_dependency(
  link_with: xfold_rt,
  include_directories: include_directories('.'),
  dependencies: xfold_rt_needs,
)
meson.override_dependency('xfold-rt', xfold_rt_dep)
if wheel
  subdir_done()
endif

install_headers('xfold-rt.h')
import('pkgconfig').generate(
  xfold_rt,
  name: 'xfold-rt',
  description: 'What the code that xfold generates links against',
  variables: ['xfold=${bindir}/xfold'],
)
