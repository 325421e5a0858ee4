preprocessor_sources += files('document.c', 'model_reader.c', 'model_writer.c', 'xml_reader.c',
  'newer.c', 'xml_tree.c', 'xml_writer.c')
