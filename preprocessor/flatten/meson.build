preprocessor_sources += files('flatten.c', 'parameters.c', 'wiring.c')
