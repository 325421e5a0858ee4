# Suites that test library/; tests/meson.build describes an entry.
subdir('atomics')
