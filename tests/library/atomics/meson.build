suites += {'name': 'atomics', 'needs': [test_command],
  'sources': files('petri.c', 'queueing.c', 'signals.c', 'sketch.c', 'suite.c')}
