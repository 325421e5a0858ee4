# Suites that test data/; tests/meson.build describes an entry.
suites += {'name': 'desktop', 'needs': [test_command], 'sources': files('desktop.c') + desktop_files}
