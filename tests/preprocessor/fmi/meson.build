fmi_samples = []
foreach version : ['2', '3']
  fmi_samples += shared_module('sample' + version, 'samples/version@0@.c'.format(version),
    include_directories: engine_includes, dependencies: libm, c_args: '-Wno-missing-prototypes')
endforeach
# The suite loads them only as it runs; this has them built with it.
fmi_samples_built = custom_target(input: fmi_samples, output: 'samples-built.h',
  command: ['touch', '@OUTPUT@'])
suites += {'name': 'fmi',
  'sources': files('bad_input.c', 'bags.c', 'controlled.c', 'export.c', 'host.c', 'import.c',
    'outside.c', 'samples.c', 'split.c', 'ssp.c', 'suite.c'),
  'needs': [preprocessor, test_command, declare_dependency(sources: fmi_samples_built)]}
