project('saltus', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')

# Contraction would make results depend on the processor.
add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L', '-D_XOPEN_SOURCE=700', '-ffp-contract=off', '-fno-math-errno',
  '-Wno-unused-parameter', '-Wshadow', '-Wmissing-prototypes', '-Wformat=2',
  '-Wno-format-nonliteral',
  language: 'c')

data_dir = get_option('datadir') / 'saltus'
manual_dir = get_option('datadir') / 'doc' / 'saltus'

subdir('po')
subdir('engine')
subdir('library')
subdir('data')
subdir('preprocessor')
subdir('editor')
subdir('atomic-editor')
# All but the tests.
alias_target('programs',
  [saltus, saltus_editor, saltus_atomic_editor] + mpi_programs + catalogues + desktop_files)
subdir('tests')
