engine_sources += files('arrays.c', 'elementary.c', 'evaluate.c', 'execute.c', 'functions.c',
  'indexing.c', 'lexer.c', 'linear.c', 'machine.c', 'operators.c', 'parser.c', 'reductions.c',
  'scope.c', 'spelling.c', 'names.c', 'text.c')
# The workspace of a run, and Scilab or Octave behind it.
engine_sources += files('assignments.c', 'child.c', 'host.c', 'interpreter.c', 'language.c',
  'requests.c', 'services.c', 'value_file.c', 'variables_file.c')
