# Suites that test engine/; tests/meson.build describes an entry.
