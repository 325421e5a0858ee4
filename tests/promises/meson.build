# What each release promised, in the files of its day; docs/stability.md has the rules.
suites += {'name': 'promises', 'needs': [atomic_core, test_command],
  'sources': files('commands.c', 'newer.c', 'stored.c', 'suite.c')}
