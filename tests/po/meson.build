# Suites that test the translations and the decimal comma; tests/meson.build describes an entry.
suites += [
  {'name': 'translations', 'needs': [test_command, editor_core],
   'sources': files('translations.c', '../preprocessor/fmi/host.c')},
  {'name': 'window-spanish', 'needs': [test_user], 'window': true, 'sources': files('window.c')},
]
