engine_sources = []
subdir('devs')
subdir('hybrid')
subdir('workspace')
subdir('kernel')
subdir('program')
subdir('realtime')
subdir('simulator')
subdir('powerdevs')
subdir('fmi')
subdir('fmi_export')
subdir('fmi_import')

engine_includes = include_directories('.', 'include')
libm = cc.find_library('m')
threads = dependency('threads')
# Loading two numbers at once, just after storing them one by one, stalls the processor.
engine_library = static_library('saltus', engine_sources,
  c_args: ['-fno-tree-vectorize', '-fno-semantic-interposition'],
  include_directories: engine_includes, dependencies: [libm, threads], install: true)
engine = declare_dependency(
  link_with: engine_library, include_directories: engine_includes, dependencies: [libm, threads])

subdir('ode')

pkgconfig = import('pkgconfig')
pkgconfig.generate(engine_library, name: 'saltus',
  description: 'A DEVS engine with hybrid atomics and changing structure')
ode_archives = []
if engine_ode.found()
  ode_archives += ode_library
  pkgconfig.generate(name: 'saltus-ode', description: 'SUNDIALS solvers for the Saltus engine',
    libraries: [ode_library, engine_library, sundials, libm])
endif

install_subdir('include/saltus', install_dir: get_option('includedir'))
# `saltus build` copies the sources, so that its folder needs nothing installed.
install_subdir(meson.current_source_dir(), install_dir: data_dir / 'engine', strip_directory: true)
