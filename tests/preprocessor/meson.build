# Suites that test preprocessor/; tests/meson.build describes an entry.
