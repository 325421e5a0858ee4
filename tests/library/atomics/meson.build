test_sketch = declare_dependency(dependencies: test_command,
  link_with: static_library('test-sketch', 'sketch.c', dependencies: [test_main, test_command]))
suites += {'name': 'atomics', 'needs': [test_sketch],
  'sources': files('petri.c', 'queueing.c', 'signals.c', 'suite.c')}
