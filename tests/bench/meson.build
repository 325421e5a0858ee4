# Benchmarks, for `meson test --benchmark`.
devstone = executable('devstone', 'devstone.c', dependencies: engine)
