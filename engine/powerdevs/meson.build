engine_sources += files('adapter.c', 'services.c')
