# Suites that test editor/; tests/meson.build describes an entry.

# driver.h works any window of the test's own process; user.h, the editor's.
test_driver_needs = [test_main, editor_widgets, dependency('x11', include_type: 'system')]
test_driver = declare_dependency(
  link_with: static_library('test-driver', 'driver.c', dependencies: test_driver_needs),
  dependencies: test_driver_needs)
test_user = declare_dependency(
  link_with: static_library('test-user', 'user.c', dependencies: [test_driver, editor_window]),
  dependencies: [test_driver, editor_window])

suites += [
  {'name': 'editor', 'needs': [editor_core],
   'sources': files('suite.c', 'sheets.c', 'commands.c', 'random_edits.c', 'running.c',
     'scenes.c', 'store.c')},
  {'name': 'window', 'needs': [test_user], 'window': true,
   'sources': files('window_suite.c', 'window_editing.c', 'window_simulating.c',
     'window_plots.c', 'window_live.c', 'window_newer.c')},
]
suites += {'name': 'window-experiments', 'needs': [test_user], 'window': true,
  'sources': files('window_experiments.c')}
suites += {'name': 'window-files', 'needs': [test_user], 'window': true,
  'sources': files('window_files.c')}
