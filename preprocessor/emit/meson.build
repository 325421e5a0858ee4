preprocessor_sources += files(
  'atomics.c', 'block_text.c', 'c_text.c', 'emit.c', 'plan_text.c', 'project.c', 'shapes.c',
  'sources.c', 'taylor.c')
