# Suites that test atomic-editor/; tests/meson.build describes an entry.
suites += [
  {'name': 'atomic-editor', 'needs': [atomic_core, test_command],
   'sources': files('suite.c', 'sections.c', 'drafts.c', 'checking.c', 'bench.c')},
  {'name': 'atomic-window', 'needs': [test_driver, atomic_window, test_command], 'window': true,
   'sources': files('window.c')},
  {'name': 'linked-editors', 'needs': [test_user], 'window': true, 'sources': files('linked.c')},
]
