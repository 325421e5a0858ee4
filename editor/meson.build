# Editing, drawing, running and plotting: plain code that needs no display.
editor_core_sources = files(
  'edit/blocks.c', 'edit/clipboard.c', 'edit/finder.c', 'edit/grouping.c', 'edit/history.c',
  'edit/marks.c', 'edit/model.c', 'edit/names.c', 'edit/placement.c', 'edit/pointer.c',
  'edit/preview.c', 'edit/sheet.c', 'edit/substitute.c', 'edit/wiring.c',
  'paint/block.c', 'paint/crowd.c',
  'paint/diagram.c', 'paint/export.c', 'paint/gestures.c', 'paint/icons.c',
  'paint/painter.c', 'paint/viewport.c',
  'plot/chart.c', 'plot/export.c', 'plot/recording.c', 'plot/render.c', 'plot/view.c',
  'run/checker.c', 'run/job.c', 'run/messages.c', 'run/runner.c', 'run/snapshot.c', 'run/stepper.c',
  'run/console.c', 'run/sweeper.c',
  'run/workroom.c',
  'scene/arrange.c', 'scene/hit.c', 'scene/maze.c', 'scene/router.c', 'scene/scene.c',
  'scene/shape.c', 'scene/text.c',
  'store/autosave.c', 'store/library_add.c', 'store/library_search.c', 'store/saving.c',
  'store/settings.c', 'store/tools.c', 'store/trust.c',
)

# Widgets that know nothing of the diagram window. The atomic editor links them too.
editor_widget_sources = files(
  'ui/widgets/code.c', 'ui/widgets/dialogs.c', 'ui/widgets/field.c', 'ui/widgets/form.c',
  'ui/widgets/list_dialog.c', 'ui/widgets/notices.c', 'ui/widgets/pages.c', 'ui/widgets/parts.c', 'ui/widgets/picker.c',
  'ui/widgets/scribe.c', 'ui/widgets/source_view.c', 'ui/widgets/style.c', 'ui/widgets/type_icon.c',
)

editor_window_sources = files(
  'ui/experiments/console_page.c', 'ui/experiments/settings.c', 'ui/experiments/sweep_page.c',
  'ui/atomics/atomics.c',
  'ui/fmi/fmi.c',
  'ui/live/dial.c', 'ui/live/instruments.c', 'ui/live/live.c',
  'ui/panes/canvas.c', 'ui/panes/canvas_input.c', 'ui/panes/definition.c', 'ui/panes/experiment.c',
  'ui/panes/inspector.c', 'ui/panes/inspector_coupled.c', 'ui/panes/library_pane.c',
  'ui/panes/messages_pane.c', 'ui/panes/plot_area.c', 'ui/panes/plot_area_input.c',
  'ui/panes/plot_grid.c', 'ui/panes/plot_pane.c', 'ui/panes/stepping.c', 'ui/panes/tab.c', 'ui/panes/workspace_pane.c',
  'ui/window/actions.c', 'ui/window/application.c', 'ui/window/consent.c',
  'ui/window/disk.c', 'ui/window/editing.c',
  'ui/window/features.c', 'ui/window/files.c', 'ui/window/help.c', 'ui/window/hierarchy.c',
  'ui/window/layout.c', 'ui/window/libraries.c', 'ui/window/menus.c', 'ui/window/problems.c',
  'ui/window/recovery.c', 'ui/window/shortcuts.c', 'ui/window/simulating.c',
  'ui/window/tools.c', 'ui/window/viewing.c', 'ui/window/window.c',
)

editor_includes = include_directories('.')
editor_core_needs = [
  preprocessor,
  dependency('pangocairo', include_type: 'system'),
  dependency('gdk-pixbuf-2.0', include_type: 'system'),
]
editor_core = declare_dependency(
  link_with: static_library('editor-core', editor_core_sources,
    include_directories: editor_includes, dependencies: editor_core_needs),
  include_directories: editor_includes, dependencies: editor_core_needs)

editor_widget_needs = [
  editor_core,
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('gtksourceview-5', include_type: 'system'),
  declare_dependency(compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2', '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ]),
]
editor_resources = import('gnome').compile_resources('resources', 'ui/resources/resources.xml',
  source_dir: 'ui/resources', c_name: 'ed', extra_args: '--manual-register')
editor_widgets = declare_dependency(
  link_with: static_library('editor-widgets', editor_widget_sources, editor_resources,
    dependencies: editor_widget_needs),
  dependencies: editor_widget_needs)

editor_window = declare_dependency(
  link_with: static_library('editor-window', editor_window_sources, dependencies: editor_widgets),
  dependencies: editor_widgets)

saltus_editor = executable('saltus-editor', 'main.c', dependencies: editor_window, install: true)
