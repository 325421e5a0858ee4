engine_sources += files(
  'boundary.c', 'clocks.c', 'heap.c', 'instance.c', 'model.c', 'step.c', 'unsupported.c',
  'variables.c')
