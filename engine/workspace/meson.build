engine_sources += files('arrays.c', 'elementary.c', 'evaluate.c', 'execute.c', 'functions.c',
  'indexing.c', 'lexer.c', 'linear.c', 'machine.c', 'operators.c', 'parser.c', 'reductions.c',
  'scope.c', 'spelling.c')
