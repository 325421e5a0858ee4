engine_sources += files('options.c')
