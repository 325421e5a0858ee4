# Benchmarks, for `meson test --benchmark`.
devstone = executable('devstone', 'devstone.c', dependencies: engine)
foreach kind, size : {'LI': '200', 'HI': '200', 'HO': '200', 'HOmod': '20'}
  benchmark('devstone-' + kind, devstone, args: [kind, size, size])
endforeach
benchmark('csv', executable('csv', 'csv.c', dependencies: engine))
benchmark('realtime', executable('realtime', 'realtime.c', dependencies: preprocessor,
  c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())), timeout: 300)
