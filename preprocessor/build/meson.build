preprocessor_sources += files('build.c', 'cache.c', 'compiler.c', 'export.c', 'inputs.c')
