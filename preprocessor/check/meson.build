preprocessor_sources += files('atomics.c', 'check.c', 'loops.c', 'reads.c', 'rules.c', 'variability.c')
preprocessor_sources += files('parts.c')
