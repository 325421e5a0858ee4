preprocessor_sources += files(
  'behaviour.c', 'conflicts.c', 'flow.c', 'formula.c', 'generate.c', 'machine.c', 'names.c', 'operators.c',
  'overlap.c', 'verify.c')
