# Suites that test engine/; tests/meson.build describes an entry.
suites += {'name': 'workspace', 'needs': [engine],
  'sources': files('workspace/expressions.c', 'workspace/numerics.c', 'workspace/statements.c',
    'workspace/suite.c')}
