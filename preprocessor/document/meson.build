preprocessor_sources += files()
