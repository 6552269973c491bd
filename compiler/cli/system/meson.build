if compiler_system == 'windows'
  cli_sources += files('windows.c', 'windows_output.c')
  cli_sources += import('windows').compile_resources(
    'xfold.rc',
    depend_files: 'xfold.manifest',
    include_directories: include_directories('.'),
  )
else
  cli_sources += files('posix.c', 'posix_output.c')
endif
