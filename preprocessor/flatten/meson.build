preprocessor_sources += files('extent.c', 'flatten.c', 'forecast.c', 'parameters.c',
  'sources.c', 'tally.c', 'wiring.c')
preprocessor_sources += files('boundaries.c')
