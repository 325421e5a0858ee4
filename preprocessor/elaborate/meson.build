preprocessor_sources += files(
  'arrays.c', 'branches.c', 'differentiate.c', 'elaborate.c', 'expressions.c', 'functions.c',
  'references.c', 'runs.c', 'statements.c', 'symbols.c', 'system.c', 'term.c', 'turns.c',
  'widths.c')
