engine_sources += files('method.c')
