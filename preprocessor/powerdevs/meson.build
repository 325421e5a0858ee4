preprocessor_sources += files('foreign.c', 'gather.c', 'search.c')
