engine_sources += files(
  'added.c', 'agenda.c', 'bag.c', 'block.c', 'control.c', 'couplings.c', 'decimal_time.c',
  'directory.c', 'due_set.c', 'failure.c', 'federate.c', 'grow.c', 'model.c', 'protocol.c',
  'random.c', 'round.c', 'routes.c', 'send.c', 'simulator.c', 'traffic.c', 'traits.c', 'translate.c', 'turns.c',
  'units.c')
