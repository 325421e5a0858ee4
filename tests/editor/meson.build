# Suites that test editor/; tests/meson.build describes an entry.
