# Suites that test atomic-editor/; tests/meson.build describes an entry.
suites += [
  {'name': 'atomic-editor', 'needs': [atomic_core, test_command],
   'sources': files('suite.c', 'sections.c', 'drafts.c', 'checking.c', 'bench.c')},
]
