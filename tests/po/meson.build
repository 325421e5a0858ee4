# Suites that test the translations and the decimal comma; tests/meson.build describes an entry.
suites += [
  {'name': 'translations', 'needs': [test_command, test_fmi_host, editor_core],
   'sources': files('translations.c')},
  {'name': 'window-spanish', 'needs': [test_user], 'window': true, 'sources': files('window.c')},
]
