preprocessor_sources += files('flatten.c', 'parameters.c', 'wiring.c')
preprocessor_sources += files('boundaries.c')
