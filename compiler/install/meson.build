# Meson may choose lib64 on Debian, where CMake does not look. It looks in lib everywhere.
cmake_dir = (get_option('libdir') == 'lib64' ? 'lib' : get_option('libdir')) / 'cmake' / 'xfold'

# The package finds the prefix from its own place, so that it also works inside a sysroot.
to_prefix = []
foreach part : cmake_dir.split('/')
  to_prefix += '..'
endforeach

cmake_values = {
  'VERSION': meson.project_version(),
  'TO_PREFIX': '/'.join(to_prefix),
  'SYSTEM': host_machine.system(),
  'BINDIR': get_option('bindir'),
  'LIBDIR': get_option('libdir'),
  'INCLUDEDIR': get_option('includedir'),
}
foreach name : ['xfoldConfig.cmake', 'xfoldConfigVersion.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: cmake_values,
    format: 'cmake@',
    install_dir: cmake_dir,
  )
endforeach
install_data('xfoldDepfile.cmake', install_dir: cmake_dir)

if get_option('compiler')
  subdir('editors')
  install_man('xfold.1')
  install_data(
    'xfold.bash',
    rename: 'xfold',
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif
