preprocessor_sources += files(
  'arrays.c', 'borrowing.c', 'branches.c', 'differentiate.c', 'elaborate.c', 'expressions.c', 'foresight.c', 'functions.c',
  'references.c', 'runs.c', 'statements.c', 'symbols.c', 'system.c', 'term.c',
  'widths.c')
