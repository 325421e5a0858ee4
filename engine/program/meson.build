engine_sources += files('assemble.c', 'parameters.c', 'run.c', 'values.c')
engine_sources += files('parts.c')
