# Plain code that needs no display.
atomic_core_sources = files(
  'bench/bench.c', 'bench/script.c',
  'draft/autosave.c', 'draft/checker.c', 'draft/create.c', 'draft/draft.c', 'draft/elements.c', 'draft/panes.c',
  'draft/sections.c', 'draft/trial.c', 'draft/words.c',
  'machine/edits.c', 'machine/figure.c', 'machine/paint.c',
)

atomic_window_sources = files(
  'ui/actions.c', 'ui/application.c', 'ui/bench_pane.c', 'ui/code_pane.c', 'ui/completion.c',
  'ui/files.c', 'ui/forms.c', 'ui/machine_canvas.c', 'ui/machine_page.c', 'ui/pages.c',
  'ui/problems.c', 'ui/recovery.c', 'ui/search_bar.c', 'ui/start_window.c', 'ui/window.c',
)

atomic_includes = include_directories('.')
atomic_core = declare_dependency(
  link_with: static_library('atomic-core', atomic_core_sources,
    include_directories: atomic_includes, dependencies: editor_core),
  include_directories: atomic_includes, dependencies: editor_core)

atomic_window_needs = [atomic_core, editor_widgets]
atomic_window = declare_dependency(
  link_with: static_library('atomic-window', atomic_window_sources,
    dependencies: atomic_window_needs),
  dependencies: atomic_window_needs)

saltus_atomic_editor = executable('saltus-atomic-editor', 'main.c', dependencies: atomic_window,
  install: true)
