compiler_sources += files('explain.c', 'meaning.c', 'operations.c')
