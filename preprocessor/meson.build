glib_pins = [
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
]
preprocessor_needs = [
  engine,
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('libxml-2.0', include_type: 'system'),
  declare_dependency(compile_args: glib_pins),
]

preprocessor_sources = []
subdir('support')
subdir('document')
subdir('catalog')
subdir('machine')
subdir('powerdevs')
subdir('import')
subdir('equations')
subdir('check')
subdir('flatten')
subdir('elaborate')
subdir('fuse')
subdir('emit')
subdir('build')
subdir('sweep')
subdir('fmi')

preprocessor_includes = include_directories('.')
preprocessor_library = static_library('preprocessor', preprocessor_sources,
  include_directories: preprocessor_includes, dependencies: preprocessor_needs)
preprocessor = declare_dependency(link_with: preprocessor_library,
  include_directories: preprocessor_includes, dependencies: preprocessor_needs)

subdir('command')
