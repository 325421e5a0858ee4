preprocessor_sources += files(
  'constant.c', 'interface.c', 'parse_expression.c', 'parse_model.c', 'scanner.c', 'syntax.c')
