preprocessor_sources += files('load.c', 'modelica.c')
