preprocessor_sources += files(
  'hoist.c', 'keeping.c', 'kernels.c', 'stages.c', 'substitute.c', 'tasks.c')
