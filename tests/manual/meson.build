# The README and docs/, as docs/developing.md describes; tests/meson.build describes an entry.
suites += {'name': 'manual', 'needs': [test_user, test_command], 'window': true,
  'sources': files('suite.c', 'page.c', 'commands.c', 'links.c', 'tutorial.c', 'help.c',
    'pictures.c')}
