preprocessor_sources += files('check.c', 'loops.c', 'reads.c', 'rules.c', 'variability.c')
