# Suites that test library/; tests/meson.build describes an entry.
subdir('atomics')

block_reference = executable('write-block-reference', 'block_reference.c',
  dependencies: preprocessor)
run_target('block-reference',
  command: [block_reference, meson.project_source_root() / 'docs' / 'blocks.md'])

test_rig = declare_dependency(dependencies: test_command,
  link_with: static_library('test-rig', 'rig.c', dependencies: [test_main, test_command]))
suites += [
  {
    'name': 'blocks',
    'sources': files('test_blocks.c', 'smooth_cases.c', 'switching_cases.c'),
    'needs': [test_rig],
    'c_args': ['-DBLOCK_REFERENCE_TOOL="@0@"'.format(block_reference.full_path())],
  },
  {'name': 'block-errors', 'sources': files('test_block_errors.c'), 'needs': [test_rig]},
  {'name': 'examples', 'sources': files('test_examples.c'), 'needs': [test_command]},
]
subdir('realtime')
