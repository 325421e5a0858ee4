preprocessor_sources += files(
  'interface.c', 'parse_expression.c', 'parse_model.c', 'scanner.c', 'syntax.c')
