fmi_samples = []
foreach version : ['2', '3']
  fmi_samples += shared_module('sample' + version, 'samples/version@0@.c'.format(version),
    include_directories: engine_includes, dependencies: libm, c_args: '-Wno-missing-prototypes')
endforeach
# The suite loads them only as it runs; this has them built with it.
fmi_samples_built = custom_target(input: fmi_samples, output: 'samples-built.h',
  command: ['touch', '@OUTPUT@'])
test_fmi_host = declare_dependency(dependencies: preprocessor,
  link_with: static_library('test-fmi-host', 'host.c', dependencies: [test_main, preprocessor]))
suites += {'name': 'fmi',
  'sources': files('bad_input.c', 'bags.c', 'controlled.c', 'export.c', 'import.c',
    'outside.c', 'samples.c', 'split.c', 'ssp.c', 'suite.c'),
  'needs': [test_command, test_fmi_host, declare_dependency(sources: fmi_samples_built)]}
