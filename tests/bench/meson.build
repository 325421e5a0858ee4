# Benchmarks, for `meson test --benchmark`.
devstone = executable('devstone', 'devstone.c', dependencies: engine)
foreach kind, size : {'LI': '200', 'HI': '200', 'HO': '200', 'HOmod': '20'}
  benchmark('devstone-' + kind, devstone, args: [kind, size, size])
endforeach
benchmark('csv', executable('csv', 'csv.c', dependencies: engine))
benchmark('realtime', executable('realtime', 'realtime.c', dependencies: preprocessor,
  c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())), timeout: 300)

benchmark('plot-zoom', executable('plot-zoom', 'plot_zoom.c', dependencies: editor_core))
editor_benchmark = executable('editor', 'editor.c', dependencies: editor_window)
if find_program('xvfb-run', required: false).found()
  benchmark('editor', find_program('xvfb-run'), timeout: 300,
    args: ['--auto-servernum', '--server-args=-screen 0 1440x900x24', editor_benchmark],
    env: {'GDK_BACKEND': 'x11', 'GTK_A11Y': 'none', 'GSK_RENDERER': 'cairo'})
endif
benchmark('sweep', executable('sweep', 'sweep.c', dependencies: preprocessor), depends: saltus)

measuring = declare_dependency(
  link_with: static_library('measure', 'measure.c', dependencies: preprocessor,
    c_args: '-D_DEFAULT_SOURCE'),
  compile_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  dependencies: preprocessor)
banded = engine_ode.found() ? [executable('banded', 'banded.c', dependencies: engine_ode)] : []
peers = executable('peers', 'peers.c', dependencies: measuring,
  c_args: '-DBANDED="@0@"'.format(banded.length() > 0 ? banded[0].full_path() : ''))
benchmark('peers', peers, timeout: 900, depends: banded + saltus)
foreach name : ['methods', 'scaling']
  benchmark(name, executable(name, name + '.c', dependencies: measuring), timeout: 900,
    depends: saltus)
endforeach
benchmark('growth', executable('growth', 'growth.c', '../support/pattern.c',
  include_directories: test_includes, dependencies: preprocessor), timeout: 900)
