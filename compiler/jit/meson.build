compiler_sources += files('absent.c')
