engine_sources += files(
  'agenda.c', 'bag.c', 'block.c', 'decimal_time.c', 'due_set.c', 'failure.c', 'grow.c', 'model.c',
  'random.c', 'round.c', 'routes.c', 'send.c', 'simulator.c')
