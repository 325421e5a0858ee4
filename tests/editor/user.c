#include "editor/user.h"

#include "edit/names.h"
#include "ui/panes/canvas_private.h"
#include "ui/window/application.h"

EdWindow *user_get_window(void) { return drive_get_window(); }

EdWindow *user_start(const char *path) { return drive_start(ed_application_new, path); }

void user_finish(void) { drive_finish(); }

DrivePoint user_point(EdWindow *window, int x, int y) {
  EdCanvas *canvas = ed_tab_get_canvas(window->tab);
  DrivePoint origin = drive_point_in(canvas, 0, 0);
  EdRect place = ed_viewport_to_widget(&canvas->view, (EdRect){x, y, 0, 0});
  return (DrivePoint){origin.x + place.x, origin.y + place.y};
}

static const EdShape *find_shape(EdWindow *window, const char *name) {
  const EdShape *shape = ed_scene_find(ed_sheet_get_scene(ed_window_get_sheet(window)), name);
  ck_assert_msg(shape, "there is no block %s", name);
  return shape;
}

DrivePoint user_block(EdWindow *window, const char *name) {
  SalPoint center = ed_rect_center(find_shape(window, name)->box);
  return user_point(window, center.x, center.y);
}

DrivePoint user_port(EdWindow *window, const char *block, const char *name) {
  const EdShape *shape = find_shape(window, block);
  const EdPort *port = ed_shape_find_port(shape, name, true);
  port = port ? port : ed_shape_find_port(shape, name, false);
  ck_assert_msg(port, "%s has no port %s", block, name);
  SalPoint near = ed_step(port->at, port->side, 5);
  return user_point(window, near.x, near.y);
}

void user_drag_in(EdWindow *window, const char *type, int x, int y) {
  const GPtrArray *nodes = ed_sheet_get_diagram(ed_window_get_sheet(window))->nodes;
  guint before = nodes->len;
  drive("key ctrl+l ctrl+a");
  drive_type(ed_path_get_name(type));
  DrivePoint target = user_point(window, x, y);
  drive_hold(drive_center_of(type), target);
  /* Drag and drop is a conversation, which only motion carries on. */
  for (int wiggle = 0; !ed_tab_get_canvas(window->tab)->draft; wiggle++) {
    ck_assert_int_lt(wiggle, 1000);
    drive_move((DrivePoint){target.x + (wiggle % 2 == 0), target.y});
  }
  drive_release();
  drive_until(nodes->len == before + 1);
}

void user_wire(EdWindow *window, const char *from, const char *to) {
  g_auto(GStrv) start = g_strsplit(from, ".", 2);
  g_auto(GStrv) end = g_strsplit(to, ".", 2);
  const GPtrArray *wires = ed_sheet_get_diagram(ed_window_get_sheet(window))->wires;
  guint before = wires->len;
  drive_drag(user_port(window, start[0], start[1]), user_port(window, end[0], end[1]));
  drive_until(wires->len == before + 1);
}

void user_fill(const char *key, const char *text) {
  GtkWidget *entry = gtk_widget_get_last_child(gtk_widget_get_first_child(drive_await(key)));
  drive_click(drive_point_in(entry, 10, 10));
  drive("key ctrl+a");
  drive_type(text);
  drive_until(g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), text));
  drive("key Return");
}

bool user_sees(EdWindow *window, const char *xml) {
  return strstr(ed_model_get_xml(window->model), xml) != NULL;
}

void user_await_run(EdWindow *window, EdRunEnd end) {
  const EdRunStatus *status = ed_runner_get_status(window->runner);
  drive_until(status->end != ED_END_NONE && !ed_plot_pane_is_busy(window->plots));
  g_autofree char *messages = sal_diagnostics_to_string(status->messages);
  ck_assert_msg(status->end == end, "the run ended otherwise:\n%s%s", messages,
                status->output->str);
}
