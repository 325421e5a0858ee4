test_includes = include_directories('..')
test_needs = [
  check,
  dependency('gio-2.0', include_type: 'system'),
  declare_dependency(compile_args: glib_pins + [
    '-DTEST_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    '-DTEST_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
  ]),
]

test_main = declare_dependency(
  link_with: static_library('test-main', 'main.c', 'pattern.c', 'process.c', 'scratch.c',
    'spanish.c', 'table.c', 'text.c',
    include_directories: test_includes, dependencies: test_needs),
  include_directories: test_includes, dependencies: test_needs + libm)

test_command = declare_dependency(
  link_with: static_library('test-command', 'command.c', dependencies: [test_main, preprocessor]),
  dependencies: preprocessor)
