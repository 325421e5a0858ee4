harnesses = declare_dependency(
  link_with: static_library('harnesses', 'harnesses.c', 'csv.c', 'wav.c',
    dependencies: preprocessor),
  dependencies: preprocessor)
suites += {'name': 'fuzz', 'sources': files('replay.c'), 'needs': [harnesses]}
# Only clang links this; ./run builds it.
executable('fuzzer', 'fuzzer.c', dependencies: harnesses, link_args: '-fsanitize=fuzzer',
  build_by_default: false)
