preprocessor_sources += files('block_type.c', 'c_names.c', 'catalog.c', 'ports.c', 'user_libraries.c')
preprocessor_sources += files('port_numbers.c')
