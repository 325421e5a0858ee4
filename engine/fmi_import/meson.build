engine_sources += files(
  'block.c', 'cosimulation.c', 'events.c', 'exchange.c', 'inputs.c', 'library.c', 'outputs.c',
  'start.c', 'values.c')
