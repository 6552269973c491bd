compiler_sources += files(
  'arena.c',
  'diagnostic.c',
  'escape.c',
  'source.c',
  'spelling.c',
  'system.c',
  'table.c',
  'text.c',
  'unicode.c',
)

if compiler_system == 'windows'
  compiler_sources += files('system_windows.c')
else
  compiler_sources += files('system_posix.c')
  compiler_deps += dependency('dl', native: generator_only)
endif

subdir('number')
