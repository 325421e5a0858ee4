sources = files('devices.c', 'live_run.c', 'runs.c', 'suite.c')
flags = []

# With no GPIO chip at hand, the blocks are linked with a stand-in for libgpiod 1.
gpiod = dependency('libgpiod', version: '<2', required: false)
if gpiod.found()
  static_library('gpiod', 'mock_gpiod.c', dependencies: gpiod.partial_dependency(compile_args: true))
  sources += files('gpio.c')
  flags += '-DTEST_GPIO'
endif
suites += {'name': 'realtime', 'needs': [test_sketch], 'sources': sources, 'c_args': flags}
