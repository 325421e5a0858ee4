# Suites that test preprocessor/; tests/meson.build describes an entry.
suites += [
  {'name': 'text-file', 'sources': files('support/text_file_test.c'), 'needs': [preprocessor]},
  {'name': 'model-file', 'sources': files('document/model_file_test.c'), 'needs': [preprocessor]},
  {'name': 'schemas', 'sources': files('document/schema_test.c'), 'needs': [preprocessor]},
  {'name': 'catalog', 'sources': files('catalog/catalog_test.c'), 'needs': [preprocessor]},
  {'name': 'import', 'needs': [preprocessor],
   'sources': files('import/files.c', 'import/pdm.c', 'import/pdm_blocks.c', 'import/suite.c')},
]
suites += {'name': 'install', 'sources': files('install_test.c'), 'needs': [preprocessor],
  'c_args': ['-DTEST_PREFIX="@0@"'.format(get_option('prefix'))]}
mpirun = find_program('mpirun', required: false)
suites += {'name': 'sweep', 'sources': files('sweep/jobs.c', 'sweep/measures.c'),
  'needs': [test_command],
  'c_args': mpi.found() and mpirun.found() ? ['-DTEST_MPIRUN="@0@"'.format(mpirun.full_path())] : []}
suites += {'name': 'sweep-statistics', 'sources': files('sweep/statistics_test.c'),
  'needs': [preprocessor]}
suites += [
  {'name': 'machines', 'needs': [test_command],
   'sources': files('machine/suite.c', 'machine/verifier.c', 'machine/running.c')},
  {'name': 'adapter', 'sources': files('powerdevs/adapter_test.c'), 'needs': [test_command]},
]
suites += {'name': 'limits', 'sources': files('limits_test.c'), 'needs': [preprocessor]}
subdir('fmi')
suites += {'name': 'fuse', 'sources': files('fuse/random_diagrams.c'), 'needs': [test_command]}
suites += {'name': 'equations', 'sources': files('equations/language.c'), 'needs': [test_command]}
suites += {'name': 'command', 'needs': [test_command],
  'sources': files('command/builds.c', 'command/command_test.c')}
suites += {'name': 'files', 'needs': [test_command],
  'sources': files('files/suite.c', 'files/names.c', 'files/faults.c')}
