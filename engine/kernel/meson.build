engine_sources += files(
  'agendas.c', 'atomic.c', 'delays.c', 'dependencies.c', 'discrete.c', 'guards.c', 'instant.c', 'layout.c', 'pairs.c',
  'method.c', 'relays.c', 'report.c', 'resolution.c', 'roots.c', 'staleness.c', 'start.c', 'states.c',
  'landing.c', 'lookahead.c', 'pages.c', 'rare_steps.c', 'steps.c', 'taylor.c')
engine_sources += files('classic.c', 'classic_delays.c', 'classic_guards.c', 'classic_signals.c')
