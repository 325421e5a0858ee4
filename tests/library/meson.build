# Suites that test library/; tests/meson.build describes an entry.
subdir('atomics')

block_reference = executable('write-block-reference', 'block_reference.c',
  dependencies: preprocessor)
run_target('block-reference',
  command: [block_reference, meson.project_source_root() / 'docs' / 'blocks.md'])

suites += [
  {
    'name': 'blocks',
    'sources': files('test_blocks.c', 'rig.c', 'smooth_cases.c', 'switching_cases.c'),
    'needs': [test_command],
    'c_args': ['-DBLOCK_REFERENCE_TOOL="@0@"'.format(block_reference.full_path())],
  },
  {
    'name': 'block-errors',
    'sources': files('test_block_errors.c', 'rig.c'),
    'needs': [test_command],
  },
  {'name': 'examples', 'sources': files('test_examples.c'), 'needs': [test_command]},
]
subdir('realtime')
