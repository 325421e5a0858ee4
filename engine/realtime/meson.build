engine_sources += files(
  'advance.c', 'clock.c', 'interrupts.c', 'lateness.c', 'pacer.c', 'panel.c', 'privileges.c',
  'reading.c', 'ring.c', 'waiting.c', 'writing.c')
