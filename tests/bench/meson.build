# Benchmarks, for `meson test --benchmark`.
